// The last step of an intersection: the hits and overlaps of each edge, vertex, curve or point of
// a, and their assembly into one result.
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

/// Turns element hits into hits and overlaps, in the order of the curve's parameter.
CurveResult curve_result(const CurveQuery& query, ElementHits found, solver::Budget& budget);

/// Joins the answers of a's elements, in their order. Edges that share a vertex, and the vertex
/// itself, all find a hit there, and it is written once. The `source` of `query` is ignored.
Intersection assemble(CurveQuery query, std::span<CurveResult> answers, bool only_first);

}  // namespace rootbox::adapters
