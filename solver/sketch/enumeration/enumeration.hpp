// The solutions of a constraint system nearest to the drawing, by branch and bound over its blocks.
// The interval search solves each block.
#pragma once

#include "limits/budget.hpp"
#include "sketch/enumeration/block_system.hpp"
#include "sketch/model/linearization.hpp"

namespace rootbox::solver {

struct Enumeration {
  /// Nearest to the drawing first. An under-constrained block contributes one representative.
  std::vector<Point> solutions;
  /// Proved: the search space holds no other solution. With an empty list, the rows conflict.
  bool is_complete = true;
};

/// The `count` solutions of the rows that are nearest to `drawing`. Of dependent equations, the
/// last need only hold within the tolerance. The search examines at most `most_boxes`.
Enumeration enumerate_solutions(const ConstraintSystem& system, std::span<const Index> rows,
                                const Point& drawing, const SearchSpace& space, std::size_t count,
                                std::uint64_t most_boxes, Budget& budget);

/// Solutions that are closer than this count as one. Rounding scatters the copies of a multiple
/// root in proportion to the size, but the flip of a small feature of a large sketch must still
/// count as another solution.
double least_separation(const ConstraintSystem& system, const LengthScale& length_scale);

/// The sum of the squared differences of these variables, leaving out the auxiliary ones.
double squared_distance(const ConstraintSystem& system, std::span<const Index> variables,
                        const Point& a, const Point& b);

}  // namespace rootbox::solver
