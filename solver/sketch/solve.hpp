// From a drawing to the solutions of a mechanism: the local methods first, and then the global
// ones.
#pragma once

#include "sketch/continuation/path_tracker.hpp"
#include "sketch/diagnosis/conflicts.hpp"
#include "sketch/diagnosis/mobility.hpp"

namespace rootbox::solver {

struct SketchOutcome {
  /// Nearest to the start first.
  std::vector<Point> solutions;
  /// At the first solution, but certified only if all are.
  Mobility mobility;
  std::vector<Indices> conflicts;
  /// False if a listing, the minimality of a conflict, a drag or a certificate was left unfinished.
  bool is_complete = true;
  bool has_jumped = false;
};

/// One solution that continues `start`, or if the scope has all sides, the `count` nearest. It may
/// throw Interrupted, but not once it has a conflict, or a solution with its mobility.
SketchOutcome resolve(const ConstraintSystem& constraints, const Point& start, const Goal& goal,
                      const Scope& scope, std::size_t count, Budget& budget);

}  // namespace rootbox::solver
