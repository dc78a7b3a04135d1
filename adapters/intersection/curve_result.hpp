// The answer for one edge, vertex, curve or point of a, and the way such answers become a result.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "intersection/overlaps.hpp"
#include "rootbox/intersection.hpp"

namespace rootbox::adapters {

struct CurveResult {
  std::vector<PlacedHit> hits;
  std::vector<PlacedOverlap> overlaps;
  std::vector<Interval> undecided;
  /// The parameters that were searched, which a search for the first hit cuts short.
  Interval searched;
  std::uint64_t boxes = 0;
};

/// The trace's findings as hits and overlaps, in the order of the curve's parameter.
CurveResult curve_result(const CurveQuery& query, ElementHits trace, solver::Budget& budget);

/// Writes the outcomes out in a's order. Edges that share a vertex, and the vertex itself, all find
/// a hit there, and it is written once. `query` is that of any source.
Intersection assemble(CurveQuery query, std::span<CurveResult> outcomes, bool only_first);

}  // namespace rootbox::adapters
