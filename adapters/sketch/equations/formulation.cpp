#include "sketch/equations/formulation.hpp"

#include <algorithm>

#include "sketch/equations/constraint_equations.hpp"

namespace rootbox::adapters {
namespace {

// The unit is the shortest positive length that is drawn or stated. Without any, the points' extent
// or their distance from the origin serves, or else 1.
solver::DrawingScale scale_of(const SketchDefinition& definition, const Component& component,
                              const Circumstances& circumstances) {
  // Extents that a point may move. Two lines that meet further out are parallel to the eye.
  constexpr double kHorizon = 100;
  double unit = solver::kInfinity;
  double longest = 0;
  const auto see = [&](double length) {
    unit = length > 0 ? std::min(unit, length) : unit;
    longest = std::max(longest, length);
  };
  Box3 box = solver::kEmptyBox;
  for (const Index index : component.entities) {
    const Entity& entity = definition.entities[index];
    if (entity.kind == EntityKind::point) box = hull(box, box_of(entity.at));
    if (entity.points.size() > 1)
      see(length(definition.point_of(entity, 1) - definition.point_of(entity, 0)));
    see(entity.radius);
  }
  for (const Index index : component.constraints) {
    const ResolvedConstraint& constraint = definition.constraints[index];
    if (is_length(constraint.type())) see(constraint.value);
    if (constraint.type() == ConstraintType::difference || is_length(constraint.type()))
      longest = std::max(longest, std::abs(constraint.value));
  }
  if (!is_bounded(box)) box = {};
  if (unit == solver::kInfinity) see(length(widths(box)));
  if (unit == solver::kInfinity) see(length(magnitude(box)));
  if (unit == solver::kInfinity) see(1);
  if (circumstances.drag_target) box = hull(box, box_of(*circumstances.drag_target));
  const double extent = length(widths(box)) + longest;
  // A chain of equal parts may stretch by the longest length for each of them.
  const double reach =
      std::max(kHorizon * extent, static_cast<double>(component.entities.size()) * longest);
  return {unit, extent, std::max(reach, length(widths(hull(box, circumstances.region)))),
          length(magnitude(box)) + reach};
}

// Writes an entity's own rows: an arc's ends lie on the arc, and no size degenerates.
void write_entity(EquationWriter& writer, Incidences& incidences, Index index) {
  const Entity& entity = writer.definition().entities[index];
  if (entity.kind == EntityKind::point) return;
  writer.begin_entity(index);
  const SymbolicEntity symbolic = writer.symbols().of(index, entity.dimension == 3);
  const auto keep_apart = [&](std::size_t first, std::size_t last) {
    Expression squared = squared_distance(symbolic.points[first], symbolic.points[last]);
    for (std::size_t k = first + 1; k < last; ++k)
      squared += squared_distance(symbolic.points[first], symbolic.points[k]);
    writer.keep_size(sqrt(squared), squared);
  };
  const std::size_t last = symbolic.points.size() - 1;
  if (entity.has_radius()) writer.keep_size(symbolic.radius);
  if (!entity.has_radius()) keep_apart(0, last);
  if (entity.has_radius() && entity.kind >= EntityKind::ellipse) keep_apart(0, 1);
  if (!entity.is_arc()) return;
  keep_apart(last - 1, last);
  for (const std::size_t k : {last - 1, last}) incidences.put_on(entity.points[k], index);
}

}  // namespace

std::vector<Component> components_of(const SketchDefinition& definition) {
  const std::size_t count = definition.entities.size();
  solver::DisjointSets sets(count + definition.constraints.size());
  const auto join = [&](std::size_t item, const Indices& entities) {
    for (const Index entity : entities) {
      if (!definition.entities[entity].is_external) sets.join(item, entity);
    }
  };
  for (Index i = 0; i < count; ++i) {
    join(i, definition.entities[i].points);
    join(i, definition.entities[i].weight_circles);
  }
  for (Index i = 0; i < definition.constraints.size(); ++i) {
    if (definition.constraints[i].is_driving())
      join(count + i, definition.entities_of(definition.constraints[i]));
  }
  std::vector<Component> components;
  std::vector<std::size_t> numbers(count + definition.constraints.size());
  for (std::size_t item = 0; item < numbers.size(); ++item) {
    if (item < count ? definition.entities[item].is_external
                     : !definition.constraints[item - count].is_driving())
      continue;
    if (sets.representative(item) == item) {
      numbers[item] = components.size();
      components.emplace_back();
    }
    Component& component = components[numbers[sets.representative(item)]];
    (item < count ? component.entities : component.constraints)
        .push_back(static_cast<Index>(item < count ? item : item - count));
  }
  return components;
}

Formulation formulate(const SketchDefinition& definition, const Component& component,
                      const Circumstances& circumstances) {
  Formulation formulation{solver::ConstraintSystem(scale_of(definition, component, circumstances))};
  EquationWriter writer(definition, component, circumstances.old_values, formulation);
  Incidences incidences(writer, component);
  for (const Index entity : component.entities)
    naming("entity", definition.entities[entity].id,
           [&] { write_entity(writer, incidences, entity); });
  // Fixed points go first, so that blocks start from them. Incidences follow, since later
  // constraints need the parameters of points on curves.
  Indices order = component.constraints;
  std::ranges::stable_sort(order, {}, [&](Index constraint) {
    return std::min(definition.constraints[constraint].type(), ConstraintType::midpoint);
  });
  const LineAngles line_angles(definition, component);
  for (const solver::AngleRelation& relation : line_angles.angle_relations())
    formulation.system.add(relation);
  ConstraintWriter constraint_writer(writer, incidences, line_angles);
  for (const Index constraint : order)
    naming("constraint", definition.constraints[constraint].stated.id,
           [&] { constraint_writer.write(constraint); });
  return formulation;
}

}  // namespace rootbox::adapters
