// Diagnoses a drawing that cannot be followed: finds minimal sets of constraints that provably
// conflict, or else a solution on any branch.
#pragma once

#include "sketch/enumeration/enumeration.hpp"

namespace rootbox::solver {

struct Diagnosis {
  std::optional<Point> solution;
  /// Sets of groups that are each proved to have no solution in the search space.
  std::vector<Indices> conflicts;
  /// Each set is shown to have a solution without any one of its groups, and so has the whole
  /// system without one group of each set.
  bool is_complete = true;
};

/// With neither a solution nor a conflict, nothing is known.
Diagnosis diagnose(const ConstraintSystem& system, const Point& drawing, const SearchSpace& space,
                   Budget& budget);

/// Whether a short search finds a solution of the system.
bool is_easily_solved(const ConstraintSystem& system, const SearchSpace& space, Budget& budget);

}  // namespace rootbox::solver
