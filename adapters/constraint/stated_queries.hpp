// The geometric queries as systems of equations, for any of the solver's methods.
//
// The method searches each combination of elements, and leaves small regions that hold all of its
// solutions. The query then examines these regions alone, and names what it finds there as it
// always does: a crossing or a touch, a minimum or a saddle, and its support.
#pragma once

#include <span>
#include <vector>

#include "distance/stationary_operands.hpp"
#include "intersection/element_hits.hpp"

namespace rootbox::adapters {

/// Ranges of the curve's parameter, rising and disjoint, that hold all of its points within the
/// tolerance of b. Throws Error if the method cannot take a system, or if both are endless.
std::vector<Interval> ranges_of_hits(const CurveQuery& query, Method method,
                                     solver::Budget& budget);

/// For each of these bounded operands, regions that hold its point of every stationary pair of two
/// operands, or of every closed reflected path between more. Throws Error if the method cannot take
/// a system.
std::vector<std::vector<ElementRegion>> regions_of_stationary_points(
    std::span<const Model* const> operands, Method method, solver::Budget& budget);

}  // namespace rootbox::adapters
