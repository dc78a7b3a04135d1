// The closest approaches of two models: the solver's local minima, joined into one pair for each
// place.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "limits/budget.hpp"
#include "topology/model.hpp"

namespace rootbox::adapters {

struct ClosestPair {
  std::array<Place, 2> places;
  double distance = 0;
  /// The normal of a face or a surface of b that holds the place, oriented as the face is, and of
  /// any length.
  Vec3 normal;
  /// Whether the place touches only one element of b.
  bool is_alone = true;
};

struct ClosestPairs {
  std::vector<ClosestPair> all;  ///< Nearest first.
  double lower_bound = 0;
  bool has_continuum = false;
  bool is_complete = true;

  [[nodiscard]] double distance() const {
    return all.empty() ? solver::kInfinity : all[0].distance;
  }
};

struct DistanceQuery {
  double tolerance = kDefaultTolerance;
  /// If given, the search stops at the first pair that is closer than this.
  std::optional<double> limit{};
};

/// From a patch of degree 0. The first place of each approach is on element 0.
ClosestPairs closest_pairs(const Patch& point, const Model& b, const DistanceQuery& query,
                           solver::Budget& budget);

/// Neither model may be empty.
ClosestPairs closest_pairs(const Model& a, const Model& b, const DistanceQuery& query,
                           solver::Budget& budget);

}  // namespace rootbox::adapters
