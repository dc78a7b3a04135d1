// The closest approaches of two models: the solver's hollows, joined into one pair for each place.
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
  /// Of a face or a surface of b that holds the place, turned as the face is, and of any length.
  Vec3 normal;
  /// Whether nothing else of b comes into it.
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
  /// With it, the search stops at the first pair that is closer.
  std::optional<double> limit{};
};

/// From a patch of degree 0. The first place of each approach is on element 0.
ClosestPairs closest_pairs(const Patch& point, const Model& b, const DistanceQuery& query,
                           solver::Budget& budget);

/// Neither model may be empty.
ClosestPairs closest_pairs(const Model& a, const Model& b, const DistanceQuery& query,
                           solver::Budget& budget);

}  // namespace rootbox::adapters
