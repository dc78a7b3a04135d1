// Two curves a and b are closest where the surface a(s) - b(t) is nearest to the origin, so the
// tuned projection serves for them too.
#pragma once

#include "distance/closest/projection.hpp"

namespace rootbox::solver {

/// True if the standings now have all that the two curves have to say. Otherwise, as on a
/// continuum, what they got is right but not all.
bool search_difference(const Patch& a, const Patch& b, Incumbent& incumbent, Budget& budget,
                       ProjectionWork& work);

}  // namespace rootbox::solver
