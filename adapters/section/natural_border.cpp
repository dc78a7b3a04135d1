#include "section/natural_border.hpp"

#include "geometry/read/read_values.hpp"
#include "interval/elementary.hpp"

namespace rootbox::adapters {
namespace {

Box3 point_of(const Curve& curve, double t) {
  return curve.conic() != nullptr ? curve.bounds(t) : curve.pieces(t).front().patch.bounds();
}

// The curve on which parameter `axis` has this value.
Curve isoline_of(const Extrusion& surface, std::size_t axis, double value) {
  if (axis == 0)
    return Curve(Conic{Conic::Kind::line, point_of(surface.profile, value), surface.direction, {}});
  return surface.profile.placed(
      {Interval(value) * surface.direction, {{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}}});
}

Curve isoline_of(const Revolution& surface, std::size_t axis, double value) {
  if (axis == 0) {
    const Interval c = solver::cos(value);
    const Interval s = solver::sin(value);
    return surface.profile.placed(surface.frame.after({{}, {{{c, s, 0}, {-s, c, 0}, {0, 0, 1}}}}));
  }
  const auto [x, y, z] = point_of(surface.profile, value);
  return Curve(Conic{Conic::Kind::ellipse, {0, 0, z}, {x, y, 0}, {-y, x, 0}}.placed(surface.frame));
}

// The patch is over a single value of parameter `axis`.
ParametricGeometry curve_of(const Patch& patch, std::size_t axis) {
  const std::size_t degree = patch.degrees()[1 - axis];
  ControlNet net{{bezier_basis(static_cast<int>(degree)), Basis()}, {}, {}};
  for (std::size_t i = 0; i <= degree; ++i) {
    const solver::Pole& pole = patch.poles()[axis == 0 ? i * (patch.degrees()[0] + 1) : i];
    net.points.push_back(patch.origin() + pole.point());
    if (patch.is_rational()) net.weights.push_back(pole.weight());
  }
  return {Curve(finish_spline(std::move(net))), {Interval(0, 1)}};
}

std::vector<ParametricGeometry> isolines_of(const ParametricGeometry& surface, std::size_t axis,
                                            double value) {
  const Interval range = surface.ranges()[1 - axis];
  if (const auto* swept = std::get_if<Extrusion>(&surface.shape()))
    return {{isoline_of(*swept, axis, value), {range}}};
  if (const auto* turned = std::get_if<Revolution>(&surface.shape()))
    return {{isoline_of(*turned, axis, value), {range}}};
  Ranges ranges = surface.ranges();
  ranges[axis] = value;
  std::vector<ParametricGeometry> curves;
  for (const Piece& piece : surface.pieces(ranges)) curves.push_back(curve_of(piece.patch, axis));
  return curves;
}

}  // namespace

std::unique_ptr<const Model> natural_border(const Model& model, std::size_t face) {
  const Element& element = model.element(face);
  if (element.has_outer_loop()) return nullptr;
  const solver::Primitive* primitive = model.primitive(face);
  std::vector<Element> curves;
  for (std::size_t axis = 0; axis < 2; ++axis) {
    // A seam matters only to the curves on a face.
    if (element.support.IsNull() && primitive != nullptr && primitive->is_whole_along(axis))
      continue;
    const Interval range = element.geometry.ranges()[axis];
    for (const double end : {range.low, range.high}) {
      if (std::isinf(end)) continue;
      for (ParametricGeometry& curve : isolines_of(element.geometry, axis, end)) {
        const bool is_pole = length(widths(curve.bounds())) < kDefaultTolerance;
        if (!is_pole) curves.emplace_back(std::move(curve), TopoDS_Shape(), element.tolerance);
      }
    }
  }
  return curves.empty() ? nullptr : std::make_unique<const Model>(std::move(curves), Space::space);
}

}  // namespace rootbox::adapters
