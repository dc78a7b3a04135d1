// Where a circular arc lies on a primitive or keeps clear of it, in closed form.
//
// The rim of a mated part is coaxial with the faces and the rims that it meets, so its distance
// from them is nearly constant. Subdivision would have to march along all of it.
#pragma once

#include <vector>

#include "intersect/patch_hit.hpp"
#include "primitive/primitive.hpp"

namespace rootbox::solver {

/// Encloses the signed distance of every point of the whole circle from the primitive.
Interval distances_of_circle(const Primitive& circle, const Primitive& other);

/// For a circle that lies within the tolerance of `other`: the ends of the overlaps of its arc
/// `part`, which must be less than a half turn. On a surface the whole arc counts, whatever the
/// surface's ranges. False if the case is too close to call.
bool find_arc_overlaps(const Primitive& circle, Interval part, const Primitive& other,
                       double tolerance, std::vector<PatchHit>& hits);

}  // namespace rootbox::solver
