// A curve that runs along a patch would leave a cell for every sqrt(tolerance) of its length. It is
// followed instead, by projecting its points one after another.
#pragma once

#include <cstdint>
#include <vector>

#include "intersect/subdivision.hpp"

namespace rootbox::solver {

/// A run must be this many tolerances long. Two curves that meet end to end are a third of it.
inline constexpr double kShortestOverlap = 8;

enum class OverlapEnds : std::uint8_t {
  sharp,  ///< Each is an end of the curve, or the gap opens at once there, as at the patch's rim.
  any,
};

/// The stretch of `a` round `seed` on which it stays within the tolerance of `b`, as contacts in
/// the order of t, whose reaches join up. Empty if there is none with such ends.
///
/// Sampling finds the stretch. Then the gap between its first and last contact is proved to stay
/// below kToleranceBand times the tolerance, plus rounding errors.
std::vector<PatchHit> march_along_overlap(const Patch& a, const Patch& b, const PatchHit& seed,
                                          double tolerance, OverlapEnds ends);

/// Moves a contact to the closest approach within `range` of t, as far as that can be found
/// downhill.
void approach(const Patch& a, const Patch& b, Interval range, PatchHit& contact);

}  // namespace rootbox::solver
