// A solution of a whole mechanism by the local methods.
#pragma once

#include "sketch/continuation/path_tracker.hpp"

namespace rootbox::solver {

struct LocalSolution {
  std::optional<Point> solution;
  /// If there is none, the rows at which the first attempt failed.
  Indices failed_rows;
  /// It was not reached by following `start`, so it may lie on another branch.
  bool has_jumped = false;
};

/// What a size keeps of its drawn value, unless the equations dictate less.
inline constexpr double kLeastShareOfASize = 0.2;

/// Follows `start` to a solution of the rows, block by block if it can, and holds an inequality at
/// its bound if that is needed. With a goal, the solution is a local minimum of the distance from
/// it, at which no size that is free has lost more than four fifths.
LocalSolution solve_locally(const ConstraintSystem& constraints, std::span<const Index> rows,
                            const Point& start, const Goal* goal, Budget& budget);

/// With the floors as drawn, no specks of rounding, and each periodic parameter in its domain.
Point tidied(const ConstraintSystem& constraints, Point x);

/// The inequality among the rows that x breaks most, if any.
std::optional<Index> worst_violation(const ConstraintSystem& constraints,
                                     std::span<const Index> rows, const Point& x);

}  // namespace rootbox::solver
