// The closest pairs of two bounded models, or of a point and a model: branch and bound over their
// pieces, nearest first.
#pragma once

#include "distance/closest_pairs.hpp"

namespace rootbox::adapters {

/// `point` is a patch of degree 0.
ClosestPairs from_point(const Patch& point, const Model& b, const DistanceQuery& query,
                        solver::Budget& budget);

ClosestPairs between_bounded(const Model& a, const Model& b, const DistanceQuery& query,
                             solver::Budget& budget);

}  // namespace rootbox::adapters
