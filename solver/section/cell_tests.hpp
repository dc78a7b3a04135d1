// The proofs about a pair of surface cells: that they are apart, that they cross along a graph, and
// that their gap is convex.
#pragma once

#include <optional>

#include "distance/bounds/chain.hpp"
#include "section/patch_cell.hpp"

namespace rootbox::solver {

/// True if a separating plane keeps the cells more than `tolerance` apart.
bool are_apart(const CellPair& cells, double tolerance);

/// A parameter of which the cells' intersection is a function, so that it holds no loop.
struct Monotone {
  Axis axis{};
  /// Two points of the cells that are e apart are within `gain` e of the curve.
  double gain = 0;
};

/// With one parameter fixed, a(u, v) = b(s, t) is three equations in three unknowns. They have at
/// most one solution if no tangent along the free parameter is at right angles to a normal of the
/// other cell (compare Sederberg and Meyers, 1988).
std::optional<Monotone> find_monotone_axis(const CellPair& cells, double precision);

/// Whether the normals of the cell stay within some 20 degrees of its frame's.
bool is_nearly_flat(PatchCell& cell);

/// Whether the difference of the cells' heights over the plane of `frame` is strictly convex, or
/// strictly concave, along the frame's first direction.
bool is_gap_convex(const CellPair& cells, const Frame& frame);

}  // namespace rootbox::solver
