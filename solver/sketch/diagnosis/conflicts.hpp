// What to do when the local methods fail: prove that there is no solution, or find one.
#pragma once

#include "sketch/enumeration/enumeration.hpp"

namespace rootbox::solver {

struct Diagnosis {
  std::optional<Point> solution;
  /// Sets of groups that are each proved to have no solution in the scope.
  std::vector<Indices> conflicts;
  /// Each set is shown to have a solution without any one of its groups, and so has the mechanism
  /// without one group of each set.
  bool is_complete = true;
};

/// `failed_rows` are rows at which the local methods failed. With neither a solution nor a
/// conflict, nothing is known.
Diagnosis diagnose(const ConstraintSystem& constraints, const Point& drawing,
                   const Indices& failed_rows, const Scope& scope, Budget& budget);

}  // namespace rootbox::solver
