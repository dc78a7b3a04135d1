// A shortcut for the most common meetings: a segment through a surface, and two polynomial curves
// in a plane.
#pragma once

#include <vector>

#include "bezier/jet.hpp"
#include "intersect/subdivision.hpp"

namespace rootbox::solver {

/// True if `found` now has all that `search_cells` would find. That takes such operands, and roots
/// that are simple and clear of the patches' rims. If not, what it added means nothing. `cells` is
/// only a buffer.
bool find_transversal_hits(const Patch& a, const Patch& b, double tolerance, Budget& budget,
                           std::vector<PatchHit>& found, std::vector<Square>& cells);

}  // namespace rootbox::solver
