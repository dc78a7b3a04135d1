// The relation of two closed solids: interfering, touching, near or clear.
#pragma once

#include <optional>

#include "clash/witness.hpp"
#include "rootbox/clash.hpp"

namespace rootbox::adapters {

struct ClashQuery {
  double tolerance = kDefaultTolerance;
  double gap = 0;
  double allow = 0;
};

struct Verdict {
  Relation relation = Relation::unknown;
  std::array<Vec3, 2> points;  ///< One on or in each solid. They differ only for a near pair.
  double distance = 0;
  double depth = 0;
};

/// Empty if the solids are clear of each other.
std::optional<Verdict> verdict_of(const SolidPair& solids, const ClashQuery& query,
                                  solver::Budget& budget);

}  // namespace rootbox::adapters
