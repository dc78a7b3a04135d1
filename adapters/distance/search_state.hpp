// What the searches of one `closest` query share: the models, the incumbent and the candidates.
#pragma once

#include <array>
#include <utility>
#include <vector>

#include "distance/closest/closest_pair_finder.hpp"
#include "distance/places.hpp"

namespace rootbox::adapters {

struct SearchState {
  std::array<const Model*, 2> models;  ///< The first is null for a bare point.
  solver::Incumbent incumbent;
  solver::Budget& budget;
  solver::ClosestPairFinder finder{};
  std::vector<Candidate> candidates{};

  /// Farther pairs are of no interest.
  [[nodiscard]] double reach() const {
    return budget.is_stopped() ? -solver::kInfinity : incumbent.reach();
  }

  /// Moves the incumbent's local minima into the candidates, and calls `place(minimum, candidate)`
  /// to fill in the places. `is_swapped` says that the solver was given b's part first.
  template <class PlaceOnModels>
  void collect(bool is_swapped, PlaceOnModels place) {
    for (solver::LocalMinimum& minimum : incumbent.minima) {
      if (minimum.distance > incumbent.upper() + incumbent.tolerance()) continue;
      Candidate& candidate = candidates.emplace_back();
      for (std::size_t i = 0; i < 2; ++i) {
        candidate.extents[i] = minimum.extents[is_swapped ? 1 - i : i];
        candidate.neighbourhoods[i] = std::move(minimum.neighbourhoods[is_swapped ? 1 - i : i]);
      }
      candidate.distance = minimum.distance;
      candidate.is_witnessed = minimum.is_witnessed;
      place(minimum, candidate);
    }
    incumbent.minima.clear();
  }
};

}  // namespace rootbox::adapters
