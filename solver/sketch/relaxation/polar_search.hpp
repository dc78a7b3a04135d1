// Finds a solution of some rows, or proves that there is none, by branching on chiralities and on
// the directions of vectors. Once those are known, the rows are linear. The search backjumps over
// the decisions that a contradiction does not need (Prosser, 1993), and so also finds the rows that
// it does need. It restarts, and records nogoods.
//
// Unlike boxes of coordinates, sectors have no scale. So the proof costs the same however large the
// region, and however nearly a line may collapse.
#pragma once

#include "limits/budget.hpp"
#include "sketch/enumeration/block_system.hpp"

namespace rootbox::solver {

/// With neither member, nothing is known.
struct Verdict {
  /// The drawn sides are tried first, but it need not be the nearest.
  std::optional<Point> solution{};
  /// Proved: the search space holds no solution of these rows, if those of one group stay together.
  std::optional<Indices> conflict{};
};

/// Gives up after `most_nodes`, or if rows that it cannot restate stand in the way of a solution.
Verdict polar_search(const ConstraintSystem& system, std::span<const Index> rows,
                     const Point& drawing, const SearchSpace& space, std::uint64_t most_nodes,
                     Budget& budget);

}  // namespace rootbox::solver
