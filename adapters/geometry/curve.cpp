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

// Two points of an offset coincide only if their base points are within twice the offset distance
// of each other. If the points lie on opposite sides of the conic's vertex, that distance bounds
// g(t). If they lie on one side, the offset has a cusp between them. A cusp needs a radius of
// curvature below the offset distance, and so lies within the same bound. The factor 4 doubles the
// bound, which covers all rounding.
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
