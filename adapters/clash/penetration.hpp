// Whether the boundary of either of two solids enters the other.
//
// The section of the two boundaries cuts each into regions that lie wholly inside the other solid,
// outside it or on it. Each region has a curve of the section on its rim, or is a whole shell. So
// one point beside each side of each curve, and one on each other shell, classify all of them. The
// solids overlap exactly if some region lies inside, or lies on the other with the same side out.
#pragma once

#include <optional>
#include <vector>

#include "clash/witness.hpp"

namespace rootbox::adapters {

/// A point of one boundary at which the solids overlap.
struct Penetration {
  Vec3 point;
  /// How far it is inside the other solid, in tolerances there. Zero where two faces are flush.
  double tolerances = 0;
  double depth = 0;

  /// The tip of a corner or a wedge may enter by several tolerances before a ball fits into it.
  [[nodiscard]] bool is_shallow() const {
    constexpr double kSharpestTip = 16;
    return depth > 0 && tolerances <= kSharpestTip;
  }
};

struct Penetrations {
  /// The deepest first.
  std::vector<Penetration> all;
  std::optional<Vec3> contact;  ///< Some point at which the boundaries meet.
  /// Whether an empty list proves that there is none.
  bool is_complete = true;
};

struct PenetrationSearch {
  double tolerance = 0;  ///< Boundaries that are this close count as in contact.
  /// The first point beside a curve is this many tolerances from it, and each next one this many
  /// times farther.
  double first_step = 8;
  double growth = 4;
  /// Whether to go on once a few deep penetrations are known.
  bool wants_all = false;
};

Penetrations find_penetrations(const SolidPair& solids, const PenetrationSearch& search,
                               solver::Budget& budget);

/// A point of a face, clear of its edges if a few tries find one.
std::optional<Vec3> point_on_face(const Model& model, std::size_t face);

}  // namespace rootbox::adapters
