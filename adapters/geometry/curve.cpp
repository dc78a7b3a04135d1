#include "geometry/curve.hpp"

namespace rootbox::adapters {

Curve Curve::placed(const Placement& place) const {
  return std::visit([&](const auto& form) { return Curve(form.placed(place)); }, form_);
}

const Conic* Curve::open_conic() const {
  const Conic* conic = std::get_if<Conic>(&form_);
  return conic != nullptr && conic->kind != Conic::Kind::ellipse ? conic : nullptr;
}

Box3 Curve::bounds(Interval range) const {
  return std::visit([&](const auto& form) { return form.bounds({range}); }, form_);
}

Interval Curve::range_within(const Box3& box, const std::optional<Box3>& sweep) const {
  const Conic* conic = open_conic();
  return conic != nullptr ? conic->range_within(box, sweep) : Interval::whole();
}

std::vector<Piece> Curve::pieces(Interval range) const {
  return std::visit([&](const auto& form) { return form.pieces({range}); }, form_);
}

}  // namespace rootbox::adapters
