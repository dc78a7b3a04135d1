// Whether any point lies deep inside two solids, by branch and bound on boxes in space.
//
// The depth in a solid changes no faster than the point moves. Nor can it exceed the distance from
// a ball outside the solid, which is a bound of the second order where two faces lie against each
// other. The search needs no section, but takes a box for each root of the depth's margin.
#pragma once

#include "clash/witness.hpp"

namespace rootbox::adapters {

struct DepthSearch {
  std::optional<Witness> witness;  ///< Deeper than the limit.
  bool is_shallow = false;         ///< Proved: no point is deeper in both.
};

/// Gives up after `most_boxes`. It takes the deepest boxes first.
DepthSearch search_depths(const SolidPair& solids, double limit, double tolerance,
                          std::size_t most_boxes, solver::Budget& budget);

}  // namespace rootbox::adapters
