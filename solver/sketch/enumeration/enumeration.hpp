// The solutions of a mechanism by the global search, block after block.
#pragma once

#include "limits/budget.hpp"
#include "sketch/enumeration/block_system.hpp"
#include "sketch/model/linearization.hpp"

namespace rootbox::solver {

struct Enumeration {
  /// Nearest to the drawing first. One stands for all that a loose block allows.
  std::vector<Point> solutions;
  /// Proved: the scope holds no other. Without solutions, that is a conflict.
  bool is_complete = true;
};

/// The `count` solutions of the rows that are nearest to `drawing`. Of dependent equations, the
/// last need only hold within the tolerance. The search examines at most `most_boxes`.
Enumeration enumerate_solutions(const ConstraintSystem& constraints, std::span<const Index> rows,
                                const Point& drawing, const Scope& scope, std::size_t count,
                                std::uint64_t most_boxes, Budget& budget);

/// Solutions that are closer than this count as one. Rounding scatters the copies of a multiple
/// root in proportion to the size, but the flip of a small feature of a large mechanism must count
/// too.
double least_separation(const ConstraintSystem& constraints, const Extent& extent);

/// The sum of the squared differences of these variables, without the helpers.
double squared_distance(const ConstraintSystem& constraints, std::span<const Index> variables,
                        const Point& a, const Point& b);

}  // namespace rootbox::solver
