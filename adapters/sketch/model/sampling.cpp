#include "sketch/model/sampling.hpp"

#include <numbers>

#include "expression/graph.hpp"
#include "sketch/model/symbolic_entity.hpp"

namespace rootbox::adapters {

Oval::Oval(const Plan& plan, const Entity& entity)
    : centre(plan.point_of(entity, 0)),
      x(entity.kind < EntityKind::ellipse ? Vec3{entity.radius, 0, 0}
                                          : plan.point_of(entity, 1) - centre),
      angles(0, 2 * std::numbers::pi) {
  if (length(x) > 0) y = entity.radius / length(x) * Vec3{-x.y, x.x, 0};
  if (!entity.is_arc()) return;
  const auto angle = [&](std::size_t from_end) {
    const Vec3 p = plan.point_of(entity, entity.points.size() - from_end) - centre;
    return std::atan2(dot(p, y) * dot(x, x), dot(p, x) * dot(y, y));
  };
  angles = {angle(2), angle(1) + (angle(1) > angle(2) ? 0 : 2 * std::numbers::pi)};
}

std::vector<Sampled> outline_of(const Plan& plan, Index index) {
  constexpr int kSteps = 96;
  const Entity& entity = plan.entities[index];
  if (entity.kind == EntityKind::point) return {{entity.at}};
  if (entity.kind == EntityKind::line)
    return {{plan.point_of(entity, 0)}, {plan.point_of(entity, 1)}};
  std::vector<Sampled> samples;
  if (entity.has_radius()) {
    const Oval oval(plan, entity);
    for (int k = 0; k <= kSteps; ++k)
      samples.push_back({oval.point(oval.angles.low + oval.angles.width() * k / kSteps)});
    return samples;
  }
  const Figure figure = Figures(plan).of(index, true);
  for (const double v : entity.track->stations(1)) {
    for (const double u : entity.track->stations(0)) {
      const Coordinates p = entity.track->point(figure.points, u, v);
      const auto number = [&](std::size_t k) {
        return solver::ExpressionAccess::constant(p[k])->middle();
      };
      samples.push_back({{number(0), number(1), number(2)}, {u, v}});
    }
  }
  return samples;
}

}  // namespace rootbox::adapters
