// The broad phase: the pairs of solids whose boxes are close, grouped so that pairs in the same
// relative position are checked once.
#pragma once

#include <span>
#include <vector>

#include "clash/solids.hpp"

namespace rootbox::adapters {

struct CandidatePair {
  /// Indices of solids. The check is made in the frame of the first, which has the larger model.
  std::array<std::size_t, 2> solids{};
  std::size_t arrangement = 0;
};

/// Two models in one relative position.
struct Arrangement {
  std::shared_ptr<const Model> fixed;
  Instance moved;
  bool has_open_solid = false;
};

struct BroadPhase {
  std::vector<CandidatePair> pairs;
  std::vector<Arrangement> arrangements;
};

/// If the solids are of two operands, only pairs with one of each count. Two positions are the same
/// if no point differs by more than a hundredth of the tolerance.
BroadPhase find_candidates(std::span<const PlacedSolid> solids, double reach, double tolerance);

}  // namespace rootbox::adapters
