// Every place at which a chain's measure is stationary: the extrema of a distance, and ray traps.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "distance/stationary/reflection.hpp"
#include "limits/budget.hpp"

namespace rootbox::solver {

enum class Curvature : std::uint8_t { minimum, maximum, saddle, degenerate };

/// Where one node of a chain lies.
struct ChainPoint {
  std::size_t patch_index = 0;  ///< In the node's own list of patches.
  Parameters at{};
  Vec3 point;
  Box3 extent;  ///< Holds this node of every chain that the stationary point stands for.
};

/// A zero of the gradient of a chain's measure, or a connected set of zeros.
struct StationaryPoint {
  enum class Kind : std::uint8_t {
    isolated,    ///< Proved to be the only zero in its cell.
    family,      ///< A part of a continuum of zeros.
    unresolved,  ///< A cell too small to split, as round a multiple root.
  };

  Kind kind = Kind::unresolved;
  std::vector<ChainPoint> nodes;
  double length = 0;
  Curvature curvature = Curvature::degenerate;
  /// False if the points are no answer, and only their extents count. Always true if isolated.
  bool is_witnessed = true;

  [[nodiscard]] bool is_family() const { return kind == Kind::family; }
};

struct StationaryPoints {
  /// Each place or connected family once, by rising length. A loop counts once whatever its start
  /// or direction, and only if it is a trap.
  std::vector<StationaryPoint> all;
  bool is_complete = true;
};

enum class Objective : std::uint8_t { extrema, traps };

/// The chain has one node on some patch of each list.
StationaryPoints find_stationary_points(Objective objective,
                                        std::span<const std::vector<OrientedPatch>> lists,
                                        double tolerance, Budget& budget);

}  // namespace rootbox::solver
