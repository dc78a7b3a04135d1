// Every place at which a chain's measure is stationary: the extrema of a distance, and ray traps.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "distance/stationary/reflection.hpp"
#include "limits/budget.hpp"

namespace rootbox::solver {

enum class Curvature : std::uint8_t { minimum, maximum, saddle, degenerate };

/// One point of a chain.
struct ChainPoint {
  std::size_t facet = 0;  ///< In its own list.
  Parameters at{};
  Vec3 point;
  Box3 extent;  ///< Holds this point of every chain that the station stands for.
};

struct StationaryPoint {
  std::vector<ChainPoint> stops;
  double length = 0;
  Curvature curvature = Curvature::degenerate;
  bool is_family = false;
  bool is_alone = false;  ///< Proved: it is the only one in its cell.
  /// False if the stops are no answer, and only the extents count.
  bool is_witnessed = true;
};

struct StationaryPoints {
  /// Each place or connected family once, by rising length. A loop counts once whatever its start
  /// or direction, and only if it is a trap.
  std::vector<StationaryPoint> all;
  bool is_complete = true;
};

enum class Objective : std::uint8_t { extrema, traps };

/// The chain has one point on some facet of each list.
StationaryPoints find_stationary_points(Objective objective,
                                        std::span<const std::vector<OrientedPatch>> lists,
                                        double tolerance, Budget& budget);

}  // namespace rootbox::solver
