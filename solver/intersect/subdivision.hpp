// The branch-and-prune search for the roots and contacts of a Bézier curve a(t) with a Bézier
// point, curve or surface b(u, v).
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "bezier/patch.hpp"
#include "intersect/patch_hit.hpp"
#include "limits/budget.hpp"

namespace rootbox::solver {

/// The search pauses when it reaches any of these.
struct PauseLimits {
  /// The number of contacts at which a and b may be tangent.
  std::size_t contacts = 0;
  /// The number of cells. It stops a search that neither finds contacts nor rejects cells.
  std::size_t boxes = std::size_t{1} << 21U;
  /// The length of the list of hits.
  std::size_t hits = SIZE_MAX;
};

/// Searches `cells`, adds the hits to `found`, and leaves in `cells` what it has not searched.
void search_cells(const Patch& a, const Patch& b, double tolerance, PauseLimits limit,
                  Budget& budget, std::vector<PatchHit>& found, std::vector<Cell>& cells);

/// The instruction set that the search uses on this processor, such as "AVX2".
const char* instruction_set();

}  // namespace rootbox::solver
