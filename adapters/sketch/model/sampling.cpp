#include "sketch/model/sampling.hpp"

#include <numbers>

#include "expression/graph.hpp"
#include "sketch/model/symbolic_entity.hpp"

namespace rootbox::adapters {

EllipticArc::EllipticArc(const SketchDefinition& definition, const Entity& entity)
    : centre(definition.point_of(entity, 0)),
      x(entity.kind < EntityKind::ellipse ? Vec3{entity.radius, 0, 0}
                                          : definition.point_of(entity, 1) - centre),
      angles(0, 2 * std::numbers::pi) {
  if (length(x) > 0) y = entity.radius / length(x) * Vec3{-x.y, x.x, 0};
  if (!entity.is_arc()) return;
  const auto angle = [&](std::size_t from_end) {
    const Vec3 p = definition.point_of(entity, entity.points.size() - from_end) - centre;
    return std::atan2(dot(p, y) * dot(x, x), dot(p, x) * dot(y, y));
  };
  angles = {angle(2), angle(1) + (angle(1) > angle(2) ? 0 : 2 * std::numbers::pi)};
}

std::vector<CurveSample> samples_of(const SketchDefinition& definition, Index index) {
  constexpr int kSteps = 96;  // Enough for a circle to look round in a picture.
  const Entity& entity = definition.entities[index];
  if (entity.kind == EntityKind::point) return {{entity.at}};
  if (entity.kind == EntityKind::line)
    return {{definition.point_of(entity, 0)}, {definition.point_of(entity, 1)}};
  std::vector<CurveSample> samples;
  if (entity.has_radius()) {
    const EllipticArc conic(definition, entity);
    for (int k = 0; k <= kSteps; ++k)
      samples.push_back({conic.point(conic.angles.low + conic.angles.width() * k / kSteps)});
    return samples;
  }
  const SymbolicEntity symbolic = SymbolicEntities(definition).of(index, true);
  for (const double v : entity.expression->sample_parameters(1)) {
    for (const double u : entity.expression->sample_parameters(0)) {
      const Coordinates p = symbolic.point_at(u, v);
      const auto number = [&](std::size_t k) {
        return solver::ExpressionAccess::constant(p[k])->middle();
      };
      samples.push_back({{number(0), number(1), number(2)}, {u, v}});
    }
  }
  return samples;
}

}  // namespace rootbox::adapters
