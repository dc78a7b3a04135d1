#include "geometry/curve.hpp"

#include "geometry/parametric_geometry.hpp"

namespace rootbox::adapters {

Curve Curve::placed(const Placement& place) const {
  return std::visit([&](const auto& geometry) { return Curve(geometry.placed(place)); }, geometry_);
}

const Conic* Curve::open_conic() const {
  const Conic* conic = std::get_if<Conic>(&geometry_);
  return conic != nullptr && conic->kind != Conic::Kind::ellipse ? conic : nullptr;
}

bool Curve::is_open() const {
  const Offset* offset = std::get_if<Offset>(&geometry_);
  return offset != nullptr ? offset->base->curve()->is_open() : open_conic() != nullptr;
}

// Two points of an offset are one only if their bases are within twice the distance of each other.
// On two sides of the vertex, that bounds g(t). On one side, the offset must have turned back
// between them, which takes a radius of curvature below the distance, and so happens within the
// same bound. Twice that bound is used, which covers all rounding.
Interval Curve::looping_range() const {
  const Offset* offset = std::get_if<Offset>(&geometry_);
  const Conic* conic = offset != nullptr ? offset->base->curve()->open_conic() : nullptr;
  if (conic == nullptr) return Interval::whole();
  const double width = length(middle(conic->y));
  const double reach = 4 * (std::abs(offset->distance) + width) / width;
  const double limit = conic->kind == Conic::Kind::hyperbola ? std::asinh(reach) : reach;
  return {-limit, limit};
}

Box3 Curve::bounds(Interval range) const {
  return std::visit([&](const auto& geometry) { return geometry.bounds({range}); }, geometry_);
}

Interval Curve::range_within(const Box3& box, const std::optional<Box3>& sweep) const {
  if (const Offset* offset = std::get_if<Offset>(&geometry_)) {
    const auto own_sweep =
        sweep ? std::optional(offset->place.inverse().vector(*sweep)) : std::nullopt;
    return offset->base->curve()->range_within(offset->source_of(box), own_sweep);
  }
  const Conic* conic = open_conic();
  return conic != nullptr ? conic->range_within(box, sweep) : Interval::whole();
}

std::vector<Piece> Curve::pieces(Interval range) const {
  return std::visit([&](const auto& geometry) { return geometry.pieces({range}); }, geometry_);
}

}  // namespace rootbox::adapters
