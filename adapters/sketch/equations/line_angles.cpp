#include "sketch/equations/line_angles.hpp"

#include <algorithm>

#include "algebra/disjoint_sets.hpp"

namespace rootbox::adapters {
namespace {

constexpr solver::Turn::Direction kAxis{solver::kNoGroup, solver::kNoGroup};

solver::Turn::Direction between(Index p, Index q) { return {std::min(p, q), std::max(p, q)}; }

}  // namespace

Bearings::Bearings(const Plan& plan, const Component& component) : plan_(plan) {
  for (const Index entity : component.entities) {
    if (plan.entities[entity].kind == EntityKind::line) lines_.insert(direction_of(entity));
  }
  for (const Index rule : component.rules) add(rule);
  const auto number_of = [&](Direction direction) {
    return classes_.emplace(direction, classes_.size()).first->second;
  };
  solver::Partition tied(2 * turns_.size());
  for (const solver::Turn& turn : turns_) tied.join(number_of(turn.from), number_of(turn.to));
  for (auto& [direction, number] : classes_) number = tied.leader(number);
}

Bearings::Direction Bearings::direction_of(Index line) const {
  const Entity& entity = plan_.entities[line];
  return entity.is_external ? Direction{line, line} : between(entity.points[0], entity.points[1]);
}

void Bearings::add(Index index) {
  const Rule& rule = plan_.rules[index];
  const RuleType type = rule.type();
  const Indices& on = rule.on;
  const auto turn = [&](Direction from, Direction to, double degrees) {
    turns_.push_back({from, to, degrees, index});
  };
  const double degrees =
      type == RuleType::vertical || type == RuleType::perpendicular ? 90 : rule.value;
  constexpr std::array kTies{RuleType::horizontal, RuleType::vertical, RuleType::parallel,
                             RuleType::perpendicular, RuleType::angle};
  if (std::ranges::count(kTies, type) > 0) {
    if (rule.signature == "l") turn(kAxis, direction_of(on[0]), degrees);
    if (rule.signature == "ll") turn(direction_of(on[0]), direction_of(on[1]), degrees);
    if (rule.signature == "ppp") turn(between(on[0], on[1]), between(on[1], on[2]), degrees);
  } else if (type == RuleType::on && rule.signature == "pl" && !rule.is_spatial) {
    for (const Index end : plan_.entities[on[1]].points) {
      if (lines_.contains(between(on[0], end))) turn(direction_of(on[1]), between(on[0], end), 0);
    }
  }
}

bool Bearings::are_tied(Index a, Index b) const {
  const auto class_of = [&](Index line) {
    const auto found = classes_.find(direction_of(line));
    return found == classes_.end() ? std::nullopt : std::optional(found->second);
  };
  const auto is_level = [&](Index line) {
    return plan_.entities[line].is_external ||
           (classes_.contains(kAxis) && class_of(line) == classes_.at(kAxis));
  };
  return (class_of(a) && class_of(a) == class_of(b)) || (is_level(a) && is_level(b));
}

}  // namespace rootbox::adapters
