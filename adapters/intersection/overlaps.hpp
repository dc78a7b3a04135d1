// Stretches along which the curve runs on the other operand.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "intersection/supports.hpp"

namespace rootbox::adapters {

/// The stretch that a cluster of findings on one element stands for, if it is no tangency.
std::optional<OverlapRange> overlap_range(std::span<const ElementHit> cluster, double tolerance);

/// Takes `covered` out of each range.
void remove_range(std::vector<Interval>& ranges, Interval covered);

struct PlacedOverlap {
  PlacedHit from;
  PlacedHit to;
};

/// Cuts each stretch to its face, and joins those that touch. The hits that lie on them are
/// removed. Where a closed curve's overlap passes its seam, `from` has the greater parameter.
std::vector<PlacedOverlap> place_overlaps(const CurveQuery& query, const Contacts& gathered,
                                          solver::Budget& budget, std::vector<PlacedHit>& hits,
                                          std::vector<Interval>& undecided);

}  // namespace rootbox::adapters
