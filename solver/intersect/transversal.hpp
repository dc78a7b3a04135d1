// A shortcut in two unknowns for the most common hits: transversal roots of a segment and a
// surface, or of two polynomial curves in a plane.
#pragma once

#include <vector>

#include "bezier/jet.hpp"
#include "intersect/patch_hit.hpp"
#include "limits/budget.hpp"

namespace rootbox::solver {

/// True if `found` now has all that `search_cells` would find. That needs such operands, and roots
/// that are simple and clear of the patches' boundaries. If false, the caller must discard what was
/// added to `found`. `cells` is only a buffer.
bool find_transversal_hits(const Patch& a, const Patch& b, double tolerance, Budget& budget,
                           std::vector<PatchHit>& found, std::vector<Square>& cells);

}  // namespace rootbox::solver
