#include "sketch/component_solution.hpp"

#include <algorithm>
#include <utility>

#include "limits/interruption.hpp"
#include "rootbox/error.hpp"
#include "sketch/edit_limit.hpp"

namespace rootbox::adapters {
namespace {

using solver::place_in;

std::size_t variable_count(const Entity& entity) {
  if (entity.kind == EntityKind::point) return entity.dimension;
  return entity.has_radius() ? 1 : 0;
}

// Adds to each set the constraints that its members depend on, and then drops duplicates and
// supersets.
std::vector<Indices> minimal_sets(std::vector<Indices> sets,
                                  const std::multimap<Index, Index>& dependencies) {
  for (Indices& set : sets) {
    std::erase(set, solver::kNoGroup);
    for (std::size_t k = set.size(); k-- > 0;) {
      for (auto [entry, end] = dependencies.equal_range(set[k]); entry != end; ++entry)
        set.push_back(entry->second);
    }
    solver::sort_and_merge(set);
  }
  solver::sort_and_merge(sets);
  std::vector<Indices> minimal;
  std::ranges::copy_if(sets, std::back_inserter(minimal), [&](const Indices& set) {
    return std::ranges::none_of(sets, [&](const Indices& other) {
      return other.size() < set.size() && std::ranges::includes(set, other);
    });
  });
  return minimal;
}

// Whether a short search solves the conflict without each of its constraints in turn. The rest is
// formulated anew, since a constraint's equations change when one that it depends on is gone.
bool is_minimal(const SketchDefinition& definition, const Component& component,
                const Indices& conflict, const solver::SearchSpace& space, solver::Budget& budget) {
  try {
    return std::ranges::all_of(conflict, [&](Index constraint) {
      Component rest{component.entities, conflict};
      std::erase(rest.constraints, constraint);
      return is_easily_solved(formulate(definition, rest, {space.region}).system, space, budget);
    });
  } catch (const solver::Interrupted&) {
    return false;
  } catch (const Error&) {
    return false;
  }
}

Indices moving_entities(const SketchDefinition& definition, const Component& component,
                        const Indices& first_variables, const std::vector<bool>& moves) {
  Indices moving;
  for (std::size_t k = 0; k < component.entities.size(); ++k) {
    const Entity& entity = definition.entities[component.entities[k]];
    const auto first = moves.begin() + first_variables[k];
    const bool is_moving =
        std::count(first, first + static_cast<std::ptrdiff_t>(variable_count(entity)), true) > 0;
    if (is_moving || std::ranges::any_of(entity.points, [&](Index point) {
          return place_in(moving, point).has_value();
        }))
      moving.push_back(component.entities[k]);
  }
  return moving;
}

}  // namespace

ComponentSolution solve_component(const SketchDefinition& definition, const Component& component,
                                  const Formulation& formulation, const solver::Point& start,
                                  const std::optional<Drag>& drag, const solver::SearchSpace& space,
                                  std::size_t count, solver::Budget& budget) {
  const solver::ConstraintSystem& system = formulation.system;
  solver::Goal goal{start};
  if (const auto place = drag ? place_in(component.entities, drag->point) : std::nullopt) {
    for (Index axis = 0; axis < definition.entities[drag->point].dimension; ++axis) {
      goal.dragged.push_back(formulation.first_variables[*place] + axis);
      goal.target[goal.dragged.back()] = drag->target[axis];
    }
  }
  solver::SketchOutcome solved = resolve(system, start, goal, space, count, budget);
  ComponentSolution outcome{{},
                            formulation.first_variables,
                            formulation.chiralities,
                            solved.is_complete,
                            solved.mobility.is_certified,
                            solved.has_jumped,
                            solved.mobility.freedom,
                            {},
                            {},
                            minimal_sets(solved.conflicts, formulation.dependencies)};
  if (solved.limit) {
    outcome.limit = limit_of(definition, component, formulation, *solved.limit);
    outcome.undone = solved.limit->t;
  }
  for (const Indices& conflict : outcome.conflicts) {
    const bool has_grown = std::ranges::count(solved.conflicts, conflict) == 0;
    if (has_grown && outcome.is_complete)
      outcome.is_complete = is_minimal(definition, component, conflict, space, budget);
  }
  if (solved.solutions.empty()) return outcome;
  const Indices unknowns =
      solved.solutions.size() > 1 ? system.unknowns_of(system.all_rows()) : Indices{};
  for (solver::Point& x : solved.solutions) {
    const double cost = squared_distance(system, unknowns, x, start);
    outcome.solutions.push_back({std::move(x), cost});
  }
  outcome.moving =
      moving_entities(definition, component, formulation.first_variables, solved.mobility.moves);
  for (Indices& circuit : solved.mobility.circuits) {
    for (Index& row : circuit) row = system.rows()[row].group;
  }
  outcome.redundant = minimal_sets(std::move(solved.mobility.circuits), {});
  return outcome;
}

void add_poses(const SketchDefinition& definition, const Component& component,
               const ComponentSolution& outcome, std::size_t solution, SketchSolution& poses) {
  for (std::size_t k = 0; k < component.entities.size(); ++k) {
    const Entity& entity = definition.entities[component.entities[k]];
    const auto first = outcome.solutions[solution].x.begin() + outcome.first_variables[k];
    if (entity.kind == EntityKind::point)
      poses[entity.id].at.assign(first, first + entity.dimension);
    if (entity.has_radius()) poses[entity.id].radius = *first;
  }
}

void commit(SketchDefinition& definition, const Component& component,
            const ComponentSolution& outcome) {
  const solver::Point& x = outcome.solutions[0].x;
  for (std::size_t k = 0; k < component.entities.size(); ++k) {
    Entity& entity = definition.entities[component.entities[k]];
    const Index first = outcome.first_variables[k];
    if (entity.kind == EntityKind::point)
      entity.at = {x[first], x[first + 1], entity.dimension == 3 ? x[first + 2] : 0};
    if (entity.has_radius()) entity.radius = x[first];
  }
  for (const auto [constraint, slot, variable] : outcome.chiralities)
    definition.constraints[constraint].chiralities[slot] = x[variable];
}

}  // namespace rootbox::adapters
