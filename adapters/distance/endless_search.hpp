// The closest pairs of models with endless elements, such as lines and planes. Each is cut to a
// window that is proved to hold the answer, and then searched as a bounded model. Where no such
// window is found, the result is incomplete.
#pragma once

#include "distance/closest_pairs.hpp"

namespace rootbox::adapters {

/// `a` is endless and `b` is bounded.
ClosestPairs from_endless(const Model& a, const Model& b, const DistanceQuery& query,
                          solver::Budget& budget);

/// Both models are endless.
ClosestPairs between_endless(const Model& a, const Model& b, const DistanceQuery& query,
                             solver::Budget& budget);

}  // namespace rootbox::adapters
