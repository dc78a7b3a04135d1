// One solution of a whole constraint system by the local methods, with an active set for the
// inequalities.
#pragma once

#include "sketch/continuation/path_tracker.hpp"

namespace rootbox::solver {

struct LocalSolution {
  std::optional<Point> solution;
  /// If there is no solution, the rows at which the first attempt failed.
  Indices failed_rows;
  /// The solution was not reached by continuation from `start`, so it may lie on another branch.
  bool has_jumped = false;
};

/// The fraction of its drawn value that a size keeps, unless the equations force it lower. Least
/// motion alone would often shrink a line to a point rather than turn it.
inline constexpr double kLeastSizeFraction = 0.2;

/// Continues `start` to a solution of the rows, block by block if possible. A violated inequality
/// joins the active set. With a goal, the solution is a local minimum of the distance from the
/// goal, subject to `kLeastSizeFraction`.
LocalSolution solve_locally(const ConstraintSystem& system, std::span<const Index> rows,
                            const Point& start, const Goal* goal, Budget& budget);

/// Returns x with the minimum sizes reset, values at the level of rounding set to zero, and each
/// periodic parameter wrapped into its domain.
Point canonicalized(const ConstraintSystem& system, Point x);

/// The inequality among the rows that x violates most, if any exceeds the tolerance.
std::optional<Index> worst_violation(const ConstraintSystem& system, std::span<const Index> rows,
                                     const Point& x);

}  // namespace rootbox::solver
