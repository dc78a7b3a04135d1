// Finds where a curve overlaps a patch by marching: projecting its points one after another.
// Subdivision would need a cell for every sqrt(tolerance) of the overlap's length.
#pragma once

#include <cstdint>
#include <vector>

#include "bezier/patch.hpp"
#include "intersect/patch_hit.hpp"

namespace rootbox::solver {

/// An overlap must be this many tolerances long: three times the contact of two curves that meet
/// end to end.
inline constexpr double kShortestOverlap = 8;

enum class OverlapEnds : std::uint8_t {
  sharp,  ///< At each end the curve ends, or the gap opens at once, as at the patch's boundary.
  any,
};

/// The part of `a` round `seed` on which it stays within the tolerance of `b`, as contacts in
/// the order of t, whose reaches join up. Empty if there is none with such ends.
///
/// Sampling finds the overlap. Then the gap between its first and last contact is proved to stay
/// below kToleranceBand times the tolerance, plus rounding errors.
std::vector<PatchHit> march_along_overlap(const Patch& a, const Patch& b, const PatchHit& seed,
                                          double tolerance, OverlapEnds ends);

/// Moves a contact to a local minimum of the gap within `range` of t, by golden-section search.
void minimize_gap(const Patch& a, const Patch& b, Interval range, PatchHit& contact);

}  // namespace rootbox::solver
