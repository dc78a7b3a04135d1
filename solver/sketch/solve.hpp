// From a drawing to the solutions of a constraint system, or to its conflicts: continuation
// first, then the searches.
#pragma once

#include "sketch/continuation/following.hpp"
#include "sketch/diagnosis/conflicts.hpp"
#include "sketch/diagnosis/mobility.hpp"

namespace rootbox::solver {

struct SketchOutcome {
  /// Nearest to the start first.
  std::vector<Point> solutions;
  /// At the first solution, but certified only if all solutions are.
  Mobility mobility;
  std::vector<Indices> conflicts;
  /// False if a listing, the minimality of a conflict, a drag or a certificate was left unfinished.
  bool is_complete = true;
  bool has_jumped = false;  ///< The solution may lie on another branch than the start.
  std::optional<PathLimit> limit{};
};

/// The solution that continues `start` or, if `space` has all chiralities, the `count` nearest
/// solutions. May throw Interrupted, but not once a conflict, or a solution with its mobility, is
/// known.
SketchOutcome resolve(const ConstraintSystem& system, const Point& start, const Goal& goal,
                      const SearchSpace& space, std::size_t count, Budget& budget);

}  // namespace rootbox::solver
