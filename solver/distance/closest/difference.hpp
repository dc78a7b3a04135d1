// The closest points of two curves a and b. They are closest where the surface a(s) - b(t) is
// nearest to the origin, so the projection of a point onto a patch finds them.
#pragma once

#include "distance/closest/projection.hpp"

namespace rootbox::solver {

/// True if the incumbent now has all of the two curves' local minima. Otherwise, as on a continuum,
/// what was added is right but incomplete.
bool search_difference(const Patch& a, const Patch& b, Incumbent& incumbent, Budget& budget,
                       ProjectionWork& work);

}  // namespace rootbox::solver
