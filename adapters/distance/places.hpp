// Joins the local minima that touch each other into places, and picks one pair to represent each.
#pragma once

#include <array>
#include <vector>

#include "distance/closest/incumbent.hpp"
#include "distance/closest_pairs.hpp"

namespace rootbox::adapters {

/// A solver::LocalMinimum, with its points located on the models' elements.
struct Candidate : ClosestPair {
  std::array<Box3, 2> extents;
  bool is_witnessed = true;
  std::array<solver::Neighbourhood, 2> neighbourhoods;
};

/// The result of a search that has ended with this incumbent. Reorders and thins `candidates`. The
/// first model is null for a bare point.
ClosestPairs join_into_places(std::vector<Candidate>& candidates,
                              std::array<const Model*, 2> models,
                              const solver::Incumbent& incumbent, solver::Budget& budget);

}  // namespace rootbox::adapters
