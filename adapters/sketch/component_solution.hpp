// One component of a sketch, with what its last solution told.
#pragma once

#include "sketch/equations/formulation.hpp"
#include "sketch/solve.hpp"

namespace rootbox::adapters {

/// A point, and where it is pulled.
struct Drag {
  Index point = 0;
  Vec3 target;
};

/// A component's solutions and diagnosis, in the plan's terms.
struct ComponentSolution {
  struct Solution {
    solver::Point x;
    double cost = 0;  ///< The squared distance from the drawing.
  };

  std::vector<Solution> solutions;
  Indices firsts;
  std::vector<Formulation::Side> sides;
  bool is_complete = true;
  bool is_certified = false;
  bool has_jumped = false;
  std::size_t freedom = 0;
  Indices moving;                  ///< Entities.
  std::vector<Indices> redundant;  ///< Rules.
  std::vector<Indices> conflicts;
};

/// `start` holds the translation's variables.
ComponentSolution solve_component(const SketchDefinition& definition, const Component& component,
                                  const Formulation& formulation, const solver::Point& start,
                                  const std::optional<Drag>& drag, const solver::Scope& scope,
                                  std::size_t count, solver::Budget& budget);

void add_poses(const SketchDefinition& definition, const Component& component,
               const ComponentSolution& outcome, std::size_t solution, SketchSolution& poses);
/// Makes the first solution the drawing.
void commit(SketchDefinition& definition, const Component& component,
            const ComponentSolution& outcome);

}  // namespace rootbox::adapters
