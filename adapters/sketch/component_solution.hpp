// Solves one connected component of a sketch, and maps the result back to entities and constraints.
#pragma once

#include "sketch/equations/formulation.hpp"
#include "sketch/solve.hpp"

namespace rootbox::adapters {

/// A point, and where it is pulled.
struct Drag {
  Index point = 0;
  Vec3 target;
};

/// A component's solutions and diagnosis, with the indices of the sketch definition.
struct ComponentSolution {
  struct Solution {
    solver::Point x;
    double cost = 0;  ///< The squared distance from the drawing.
  };

  std::vector<Solution> solutions;
  Indices first_variables;  ///< As in the Formulation.
  std::vector<Formulation::Chirality> chiralities;
  bool is_complete = true;
  bool is_certified = false;
  bool has_jumped = false;
  std::size_t freedom = 0;
  Indices moving;                  ///< Entities.
  std::vector<Indices> redundant;  ///< Sets of constraints.
  std::vector<Indices> conflicts;
  /// Where an edit ends early. Its `values` are left to the editor.
  std::optional<SketchLimit> limit{};
  double undone = 0;  ///< The fraction of the edit that lies beyond the limit.
};

/// `start` has a value for each variable of `formulation`. At most `count` solutions are listed.
ComponentSolution solve_component(const SketchDefinition& definition, const Component& component,
                                  const Formulation& formulation, const solver::Point& start,
                                  const std::optional<Drag>& drag, const solver::SearchSpace& space,
                                  std::size_t count, solver::Budget& budget);

/// Adds the positions and radii of one solution to `poses`.
void add_poses(const SketchDefinition& definition, const Component& component,
               const ComponentSolution& outcome, std::size_t solution, SketchSolution& poses);
/// Makes the first solution the drawing.
void commit(SketchDefinition& definition, const Component& component,
            const ComponentSolution& outcome);

}  // namespace rootbox::adapters
