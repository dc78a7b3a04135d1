// Where a straight segment comes within the tolerance of a primitive, in closed form.
//
// Along a line, the signed distance from a point, a line, a plane, a sphere, a cylinder or one
// nappe of a cone is a convex function. Its values at the two ends and at its minimum therefore
// prove how many zeros it has, its tangents and chords confine them, and an overlap is proved by
// its ends. A circle is met where the line passes its plane, and a torus can only be proved to be
// missed.
#pragma once

#include <vector>

#include "intersect/patch_hit.hpp"
#include "primitive/primitive.hpp"

namespace rootbox::solver {

/// The points origin + t direction.
struct Segment {
  Vec3 origin;
  Vec3 direction;
  Interval range;
  double error = 0;  ///< Of any of those points.
};

/// Whether a crossing of a curve must be proved as such, or may be reported as a contact.
enum class CurveCrossings : std::uint8_t { proved, as_contacts };

/// True if `hits` now holds what a PatchIntersector would find, in the parameters of the segment
/// and of the primitive. Otherwise the case is too close to call, and `hits` means nothing.
bool find_segment_hits(const Segment& segment, const Primitive& primitive, double tolerance,
                       CurveCrossings crossings, std::vector<PatchHit>& hits);

}  // namespace rootbox::solver
