#include "sketch/equations/formulation.hpp"

#include <algorithm>

#include "sketch/equations/constraint_equations.hpp"

namespace rootbox::adapters {
namespace {

double unit_of(const Plan& plan, const Component& component) {
  double unit = solver::kInfinity;
  const auto see = [&](double length) { unit = length > 0 ? std::min(unit, length) : unit; };
  Box3 box = solver::kNowhere;
  for (const Index index : component.entities) {
    const Entity& entity = plan.entities[index];
    if (entity.kind == EntityKind::point) box = hull(box, box_of(entity.at));
    if (entity.points.size() > 1) see(length(plan.point_of(entity, 1) - plan.point_of(entity, 0)));
    see(entity.radius);
  }
  for (const Index index : component.rules)
    see(is_length(plan.rules[index].type()) ? plan.rules[index].value : 0);
  if (is_bounded(box) && unit == solver::kInfinity) see(length(widths(box)));
  if (is_bounded(box) && unit == solver::kInfinity) see(length(magnitude(box)));
  return unit < solver::kInfinity ? unit : 1;
}

// An arc's ends lie on it, and nothing is so small that it has lost its shape.
void write_entity(Writer& writer, Incidences& incidences, Index index) {
  const Entity& entity = writer.plan().entities[index];
  if (entity.kind == EntityKind::point) return;
  writer.begin_entity(index);
  const Figure figure = writer.figures().of(index, entity.dimension == 3);
  const auto keep_apart = [&](std::size_t first, std::size_t last) {
    Expression squared = squared_distance(figure.points[first], figure.points[last]);
    for (std::size_t k = first + 1; k < last; ++k)
      squared += squared_distance(figure.points[first], figure.points[k]);
    writer.keep_size(sqrt(squared), squared);
  };
  const std::size_t last = figure.points.size() - 1;
  if (entity.has_radius()) writer.keep_size(figure.radius);
  if (!entity.has_radius()) keep_apart(0, last);
  if (entity.has_radius() && entity.kind >= EntityKind::ellipse) keep_apart(0, 1);
  if (!entity.is_arc()) return;
  keep_apart(last - 1, last);
  for (const std::size_t k : {last - 1, last}) incidences.put_on(entity.points[k], index);
}

}  // namespace

std::vector<Component> components_of(const Plan& plan) {
  const std::size_t count = plan.entities.size();
  solver::Partition parts(count + plan.rules.size());
  const auto join = [&](std::size_t item, const Indices& entities) {
    for (const Index entity : entities) {
      if (!plan.entities[entity].is_external) parts.join(item, entity);
    }
  };
  for (Index i = 0; i < count; ++i) join(i, plan.entities[i].points);
  for (Index i = 0; i < plan.rules.size(); ++i) {
    if (plan.rules[i].is_driving()) join(count + i, plan.entities_of(plan.rules[i]));
  }
  std::vector<Component> components;
  std::vector<std::size_t> numbers(count + plan.rules.size());
  for (std::size_t item = 0; item < numbers.size(); ++item) {
    if (item < count ? plan.entities[item].is_external : !plan.rules[item - count].is_driving())
      continue;
    if (parts.leader(item) == item) {
      numbers[item] = components.size();
      components.emplace_back();
    }
    Component& component = components[numbers[parts.leader(item)]];
    (item < count ? component.entities : component.rules)
        .push_back(static_cast<Index>(item < count ? item : item - count));
  }
  return components;
}

Translation translate(const Plan& plan, const Component& component) {
  Translation translation{solver::Mechanism(unit_of(plan, component))};
  Writer writer(plan, component, translation);
  Incidences incidences(writer, component);
  for (const Index entity : component.entities)
    naming("entity", plan.entities[entity].id, [&] { write_entity(writer, incidences, entity); });
  // Fixed points go first, so that blocks start from them. Later rules need the parameters of
  // points on curves.
  Indices order = component.rules;
  std::ranges::stable_sort(
      order, {}, [&](Index rule) { return std::min(plan.rules[rule].type(), RuleType::midpoint); });
  const Bearings bearings(plan, component);
  for (const solver::Turn& turn : bearings.turns()) translation.mechanism.add(turn);
  RuleWriter rules(writer, incidences, bearings);
  for (const Index rule : order)
    naming("constraint", plan.rules[rule].stated.id, [&] { rules.write(rule); });
  return translation;
}

}  // namespace rootbox::adapters
