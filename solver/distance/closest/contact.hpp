// The closest pairs of a curve and a patch, once the operands are known to touch.
//
// The least distance is then zero, and its places are those of an intersection. That search proves
// an overlap whole, where a branch and bound would cover it with cells.
#pragma once

#include "distance/bounds/chain.hpp"
#include "distance/closest/incumbent.hpp"
#include "limits/budget.hpp"

namespace rootbox::solver {

/// False, with nothing added, unless the incumbent is a contact, one of the two is a curve, and the
/// intersection is complete.
bool search_contact(const TrimmedPatch& a, const TrimmedPatch& b, Incumbent& incumbent,
                    Budget& budget);

}  // namespace rootbox::solver
