// Looks for a point that lies deep inside two solids, and proves how deep it is.
#pragma once

#include <array>
#include <optional>

#include "limits/budget.hpp"
#include "topology/model.hpp"

namespace rootbox::adapters {

/// Two models of one closed solid each.
using SolidPair = std::array<const Model*, 2>;

/// A point's place beside the boundary of a solid.
struct Depth {
  double value = 0;  ///< The distance from the boundary, and negative outside.
  Vec3 gradient;
  double tolerance = 0;  ///< The query's, or that of the nearest face, edge or vertex.
};

/// Empty if a limit was reached, or no ray could tell the side.
std::optional<Depth> depth_in(const Model& solid, const Vec3& point, double tolerance,
                              solver::Budget& budget);

struct Witness {
  Vec3 point;
  double depth = 0;  ///< Proved.
};

/// Climbs from `start` to where the lesser of the two depths is greatest. Empty unless that is more
/// than the tolerance.
std::optional<Witness> find_witness(const SolidPair& solids, const Vec3& start, double tolerance,
                                    solver::Budget& budget);

}  // namespace rootbox::adapters
