#include "distance/closest_pairs.hpp"

#include <algorithm>
#include <utility>

#include "distance/bounded_search.hpp"
#include "distance/endless_search.hpp"

namespace rootbox::adapters {
namespace {

ClosestPairs swapped(ClosestPairs result) {
  for (ClosestPair& pair : result.all) {
    std::swap(pair.places[0], pair.places[1]);
    pair.normal = {};
  }
  return result;
}

ClosestPairs between(const Model& a, const Model& b, const DistanceQuery& query,
                     solver::Budget& budget) {
  if (is_bounded(a.bounds())) {
    return is_bounded(b.bounds()) ? between_bounded(a, b, query, budget)
                                  : swapped(from_endless(b, a, query, budget));
  }
  return (is_bounded(b.bounds()) ? from_endless : between_endless)(a, b, query, budget);
}

// Marks a result as incomplete if its bounds are farther apart than the tolerance. The searches
// stop at their rounding errors, which may be larger.
ClosestPairs checked(ClosestPairs result, const DistanceQuery& query) {
  const double claimed = std::min(result.distance(), query.limit.value_or(solver::kInfinity));
  result.is_complete = result.is_complete && result.lower_bound >= claimed - query.tolerance;
  return result;
}

}  // namespace

ClosestPairs closest_pairs(const Patch& point, const Model& b, const DistanceQuery& query,
                           solver::Budget& budget) {
  return checked(from_point(point, b, query, budget), query);
}

ClosestPairs closest_pairs(const Model& a, const Model& b, const DistanceQuery& query,
                           solver::Budget& budget) {
  if (a.is_point())
    return closest_pairs(Patch::constant(a.element(0).geometry.bounds()), b, query, budget);
  if (b.is_point()) return swapped(closest_pairs(b, a, query, budget));
  return checked(between(a, b, query, budget), query);
}

}  // namespace rootbox::adapters
