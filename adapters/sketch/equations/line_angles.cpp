#include "sketch/equations/line_angles.hpp"

#include <algorithm>

#include "algebra/disjoint_sets.hpp"

namespace rootbox::adapters {
namespace {

// Stands for the x axis.
constexpr solver::AngleRelation::Direction kAxis{solver::kNoGroup, solver::kNoGroup};

solver::AngleRelation::Direction between(Index p, Index q) {
  return {std::min(p, q), std::max(p, q)};
}

}  // namespace

LineAngles::LineAngles(const SketchDefinition& definition, const Component& component)
    : definition_(definition) {
  for (const Index entity : component.entities) {
    if (definition.entities[entity].kind == EntityKind::line) lines_.insert(direction_of(entity));
  }
  for (const Index constraint : component.constraints) add(constraint);
  const auto number_of = [&](Direction direction) {
    return classes_.emplace(direction, classes_.size()).first->second;
  };
  solver::DisjointSets related(2 * angle_relations_.size());
  for (const solver::AngleRelation& relation : angle_relations_)
    related.join(number_of(relation.from), number_of(relation.to));
  for (auto& [direction, number] : classes_) number = related.representative(number);
}

LineAngles::Direction LineAngles::direction_of(Index line) const {
  const Entity& entity = definition_.entities[line];
  return entity.is_external ? Direction{line, line} : between(entity.points[0], entity.points[1]);
}

void LineAngles::add(Index index) {
  const ResolvedConstraint& constraint = definition_.constraints[index];
  const ConstraintType type = constraint.type();
  const Indices& on = constraint.on;
  const auto relate = [&](Direction from, Direction to, double degrees) {
    angle_relations_.push_back({from, to, degrees, index});
  };
  const double degrees = type == ConstraintType::vertical || type == ConstraintType::perpendicular
                             ? 90
                             : constraint.value;
  constexpr std::array kAngleTypes{ConstraintType::horizontal, ConstraintType::vertical,
                                   ConstraintType::parallel, ConstraintType::perpendicular,
                                   ConstraintType::angle};
  if (std::ranges::count(kAngleTypes, type) > 0) {
    if (constraint.signature == "l") relate(kAxis, direction_of(on[0]), degrees);
    if (constraint.signature == "ll") relate(direction_of(on[0]), direction_of(on[1]), degrees);
    if (constraint.signature == "ppp")
      relate(between(on[0], on[1]), between(on[1], on[2]), degrees);
  } else if (type == ConstraintType::on && constraint.signature == "pl" && !constraint.is_spatial) {
    for (const Index end : definition_.entities[on[1]].points) {
      if (lines_.contains(between(on[0], end))) relate(direction_of(on[1]), between(on[0], end), 0);
    }
  }
}

bool LineAngles::is_angle_determined(Index a, Index b) const {
  const auto class_of = [&](Index line) {
    const auto found = classes_.find(direction_of(line));
    return found == classes_.end() ? std::nullopt : std::optional(found->second);
  };
  const auto is_fixed_to_axes = [&](Index line) {
    return definition_.entities[line].is_external ||
           (classes_.contains(kAxis) && class_of(line) == classes_.at(kAxis));
  };
  return (class_of(a) && class_of(a) == class_of(b)) ||
         (is_fixed_to_axes(a) && is_fixed_to_axes(b));
}

}  // namespace rootbox::adapters
