#include "distance/primitive_target.hpp"

#include "topology/inversion.hpp"

namespace rootbox::adapters {

const solver::Primitive* distance_primitive(const Model& model, std::size_t element,
                                            double tolerance) {
  const Element& source = model.element(element);
  const bool has_border =
      source.geometry.dimension() != Dimension::surface || source.has_outer_loop();
  const solver::Primitive* primitive = model.primitive(element);
  if (primitive != nullptr) return has_border || primitive->is_whole() ? primitive : nullptr;
  primitive = has_border ? model.recognised_primitive(element) : nullptr;
  return primitive != nullptr && 16 * primitive->deviation <= tolerance ? primitive : nullptr;
}

PrimitiveTarget::PrimitiveTarget(const Model& model, std::size_t element,
                                 const solver::Primitive& primitive)
    : model_(model), element_(element), trimmed_{&primitive} {
  if (&primitive != model.primitive(element)) {
    inversion_ = [this](const Vec3& point) -> std::optional<solver::SurfacePoint> {
      const auto [place, is_decided] = invert(model_, element_, point);
      is_decided_ = is_decided_ && is_decided;
      if (!place) return std::nullopt;
      return solver::SurfacePoint{place->parameters, place->point};
    };
    trimmed_.inversion = &inversion_;
  } else if (const Trim* trim = model.element(element).trim.get()) {
    trimming_ = [trim](const solver::Square& box) { return trim->locate(box[0], box[1]); };
    trimmed_.trimming = &trimming_;
  }
}

std::array<std::optional<double>, 2> PrimitiveTarget::loose_ends(double limit, double& gap) const {
  const Element& edge = model_.element(element_);
  const solver::Primitive& primitive = *trimmed_.primitive;
  if (edge.geometry.dimension() != Dimension::curve || (!is_recognised() && primitive.is_whole()))
    return {};
  const Interval range = is_recognised() ? edge.geometry.ranges()[0] : primitive.ranges[0];
  const auto loose = [&](double t) -> std::optional<double> {
    if (std::isinf(t)) return std::nullopt;
    const Vec3 end = is_recognised() ? edge.geometry.point(t) : primitive.point({t, 0});
    for (const std::size_t vertex : edge.border) {
      const double distance = length(model_.primitive(vertex)->origin - end);
      if (distance > limit) continue;
      gap = std::max(gap, distance);
      return std::nullopt;
    }
    return t;
  };
  return {loose(range.low), loose(range.high)};
}

}  // namespace rootbox::adapters
