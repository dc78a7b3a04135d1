#include "geometry/parametric_geometry.hpp"

#include "rootbox/error.hpp"

namespace rootbox::adapters {
namespace {

template <class... Cases>
struct Overloaded : Cases... {
  using Cases::operator()...;
};
template <class... Cases>
Overloaded(Cases...) -> Overloaded<Cases...>;

void require_bounded(const Ranges& ranges) {
  if (!ranges[0].is_bounded() || !ranges[1].is_bounded()) {
    throw Error("an endless curve or surface that is degenerate is not supported: trim it");
  }
}

Ranges nearest_to_zero(const Ranges& ranges) {
  return {std::clamp(0.0, ranges[0].low, ranges[0].high),
          std::clamp(0.0, ranges[1].low, ranges[1].high)};
}

}  // namespace

Dimension ParametricGeometry::dimension() const {
  if (std::holds_alternative<Box3>(shape_)) return Dimension::point;
  return curve() != nullptr ? Dimension::curve : Dimension::surface;
}

bool ParametricGeometry::is_open() const {
  return std::visit(Overloaded{[](const Curve& curve) { return curve.is_open(); },
                               [](const Extrusion&) { return true; },
                               [](const Revolution& turned) { return turned.profile.is_open(); },
                               [](const Offset& offset) { return offset.base->is_open(); },
                               [](const auto&) { return false; }},
                    shape_);
}

ParametricGeometry ParametricGeometry::placed(const Placement& place) const {
  return {std::visit(Overloaded{[&](const Box3& point) -> Shape { return place.point(point); },
                                [&](const auto& shape) -> Shape { return shape.placed(place); }},
                     shape_),
          ranges_};
}

Box3 ParametricGeometry::bounds(const Ranges& part) const {
  return std::visit(Overloaded{[](const Box3& point) { return point; },
                               [&](const Curve& curve) { return curve.bounds(part[0]); },
                               [&](const auto& surface) { return surface.bounds(part); }},
                    shape_);
}

std::vector<Piece> ParametricGeometry::pieces(const Ranges& part, const Filter& filter) const {
  if (part[0].is_empty() || part[1].is_empty()) return {};
  require_bounded(part);
  return std::visit(
      Overloaded{[](const Box3& point) { return std::vector<Piece>{{Patch::constant(point), {}}}; },
                 [&](const Curve& curve) { return curve.pieces(part[0]); },
                 [&](const Offset& offset) { return offset.pieces(part, filter); },
                 [&](const auto& surface) { return surface.pieces(part); }},
      shape_);
}

Ranges ParametricGeometry::ranges_within(const Box3& box) const {
  return std::visit(
      Overloaded{[&](const Box3&) { return ranges_; }, [&](const Spline&) { return ranges_; },
                 [&](const Formula&) { return ranges_; },
                 [&](const Curve& curve) {
                   return Ranges{intersection(ranges_[0], curve.range_within(box))};
                 },
                 [&](const auto& sweep) { return sweep.ranges_within(box, ranges_); }},
      shape_);
}

ParametricGeometry ParametricGeometry::cut_to(const Box3& box) const {
  const Ranges within = ranges_within(box);
  if (within[0].is_empty() || within[1].is_empty()) return {shape_, nearest_to_zero(ranges_)};
  require_bounded(within);
  return {shape_, within};
}

Box3 ParametricGeometry::core() const {
  Ranges part = nearest_to_zero(ranges_);
  for (std::size_t j = 0; j < part.size(); ++j) {
    if (ranges_[j].is_bounded()) part[j] = ranges_[j];
  }
  return bounds(part);
}

Piece ParametricGeometry::anchor() const {
  const Piece piece = pieces(nearest_to_zero(ranges_)).front();
  return {Patch::constant(piece.patch.bounds()), piece.spans};
}

Vec3 ParametricGeometry::point(double t) const {
  if (const Box3* point = std::get_if<Box3>(&shape_)) return middle(*point);
  if (const Conic* conic = curve() != nullptr ? curve()->conic() : nullptr)
    return middle(conic->bounds(t));
  return pieces({Interval(t)}).front().patch.point(0);
}

}  // namespace rootbox::adapters
