// Overlaps of a curve with the other operand: tells them from tangencies, cuts them to their faces,
// and joins them from one element to the next.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "intersection/supports.hpp"

namespace rootbox::adapters {

/// The overlap that a cluster of element hits on one element stands for, or none if the cluster is
/// a tangency.
std::optional<OverlapRange> overlap_range(std::span<const ElementHit> cluster, double tolerance);

/// Takes `covered` out of each range.
void remove_range(std::vector<Interval>& ranges, Interval covered);

struct PlacedOverlap {
  PlacedHit from;
  PlacedHit to;
};

/// Cuts each overlap to its face, and joins those that touch. Hits that lie on an overlap are
/// removed from `hits`. Where a closed curve's overlap passes its seam, `from` has the greater
/// parameter.
std::vector<PlacedOverlap> place_overlaps(const CurveQuery& query, const Contacts& gathered,
                                          solver::Budget& budget, std::vector<PlacedHit>& hits,
                                          std::vector<Interval>& undecided);

}  // namespace rootbox::adapters
