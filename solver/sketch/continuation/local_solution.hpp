// Any one solution of some rows by the local methods, with an active set for the inequalities. It
// may lie on any branch.
#pragma once

#include "sketch/continuation/path_tracker.hpp"

namespace rootbox::solver {

struct LocalSolution {
  std::optional<Point> solution;
  /// If there is no solution, the rows at which the first attempt failed.
  Indices failed_rows;
};

enum class Effort : std::uint8_t {
  polish,  ///< One Levenberg-Marquardt iteration from the start.
  search,  ///< Continuation, and then iterations from random starts and on other sides.
};

/// A violated inequality joins the active set.
LocalSolution solve_locally(const ConstraintSystem& system, std::span<const Index> rows,
                            const Point& start, Effort effort, Budget& budget);

/// Returns x with the edits done, the minimum sizes reset, values at the level of rounding set to
/// zero, and each periodic parameter wrapped into its domain.
Point canonicalized(const ConstraintSystem& system, Point x);

/// The inequality among the rows that x violates most, if any exceeds the tolerance.
std::optional<Index> worst_violation(const ConstraintSystem& system, std::span<const Index> rows,
                                     const Point& x);

}  // namespace rootbox::solver
