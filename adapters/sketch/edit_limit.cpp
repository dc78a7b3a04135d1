#include "sketch/edit_limit.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace rootbox::adapters {

SketchLimit limit_of(const SketchDefinition& definition, const Component& component,
                     const Formulation& formulation, const solver::PathLimit& limit) {
  using Cause = solver::PathEnd::Cause;
  SketchLimit named;
  Indices items;
  for (const Index culprit : limit.culprits) {
    if (limit.cause == Cause::singular) {
      items.push_back(formulation.system.rows()[culprit].group);
    } else if (limit.cause == Cause::size) {
      items.push_back(
          std::ranges::lower_bound(formulation.sized_entities, std::pair(culprit, Index{0}))
              ->second);
    } else if (!formulation.system.variables()[culprit].is_auxiliary) {
      const auto after = std::ranges::upper_bound(formulation.first_variables, culprit);
      items.push_back(component.entities.begin()[after - formulation.first_variables.begin() - 1]);
    }
  }
  std::erase(items, solver::kNoGroup);
  solver::sort_and_merge(items);
  for (const Index item : items)
    named.ids.push_back(limit.cause == Cause::singular ? definition.constraints[item].stated.id
                                                       : definition.entities[item].id);
  if (limit.cause == Cause::infinity) named.cause = SketchLimit::Cause::infinity;
  if (limit.cause == Cause::singular)
    named.cause = limit.t == 1 ? SketchLimit::Cause::redundancy : SketchLimit::Cause::tangency;
  return named;
}

void add_parameters(const SketchDefinition& definition,
                    const std::map<std::string, SketchValue>& old_parameters,
                    const std::map<Index, double>& old_values, SketchLimit& limit) {
  constexpr double kRoundingTolerance = 1e-9;  // Of a dimension's change.
  const auto moved = std::ranges::find_if(old_values, [&](const auto& entry) {
    return entry.second != definition.constraints[entry.first].value;
  });
  if (moved == old_values.end() || old_parameters == definition.parameters()) return;
  const auto fraction_at = [&](double value, Index index) {
    return (value - old_values.at(index)) /
           (definition.constraints[index].value - old_values.at(index));
  };
  const double fraction =
      fraction_at(limit.values.at(definition.constraints[moved->first].stated.id), moved->first);
  try {
    SketchDefinition between = definition;
    between.set_parameters(old_parameters);
    std::map<std::string, SketchValue> parameters = definition.parameters();
    std::map<std::string, double> values;
    for (auto& [name, value] : parameters) {
      if (value == old_parameters.at(name)) continue;
      value = values[name] = std::lerp(between.value_of(name), definition.value_of(name), fraction);
    }
    for (const auto& [index, unused] : between.set_parameters(parameters)) {
      if (!old_values.contains(index) ||
          !(std::abs(fraction_at(between.constraints[index].value, index) - fraction) <
            kRoundingTolerance))
        return;
    }
    for (const auto& [name, value] : values) limit.values[name] = value;
  } catch (const Error&) {
    return;  // A formula is undefined on the way.
  }
}

}  // namespace rootbox::adapters
