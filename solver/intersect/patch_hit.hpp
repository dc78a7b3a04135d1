// What an intersection of a Bézier curve a(t) with a point, curve or surface b(u, v) reports.
#pragma once

#include <array>
#include <cstdint>

#include "interval/vector3.hpp"

namespace rootbox::solver {

/// Ranges of t, u and v. A parameter that b lacks is 0.
using Cell = std::array<Interval, 3>;

/// A cell is flat when a - b is linear on it to within this share of the tolerance. A smaller share
/// would allow a narrower tolerance band, at the price of more cells.
inline constexpr double kFlatness = 1.0 / 8;

/// The tolerance band: the search keeps what lies within this many tolerances. Linear models err by
/// kFlatness, so the edge of a region of contact frays into islands. The band connects them.
inline constexpr double kToleranceBand = 1.3;

/// The band is wider by this many rounding errors of a - b, which matter at a tiny tolerance.
inline constexpr double kBandErrors = 8;

/// A root of a - b, or a cell in which a and b come within the tolerance band.
struct PatchHit {
  enum class Kind : std::uint8_t {
    /// A proved simple root. With more equations than unknowns, as for two curves in space, it is a
    /// root of the projection along the common normal, and the gap along that normal is below the
    /// rounding error.
    root,
    /// A cell in which a and b come within the tolerance.
    contact,
    /// A cell in the tolerance band, all of which is proved to be beyond the tolerance.
    near_miss,
    /// A contact that is a sample point of an overlap (see overlap.hpp).
    overlap_point,
    /// Such a point at which the overlap ends because a or b does.
    sharp_end,
  };

  /// The root, or the closest approach in the cell. It lies in [0, 1]^3.
  std::array<double, 3> at{};
  /// For a root, a tiny cell that holds it and no other. Otherwise the same as `reach`.
  Cell enclosure;
  /// The parameters near `at` for which a and b are within the tolerance band. Hits whose reaches
  /// touch belong to one region of contact.
  Cell reach;
  /// The distance between a and b at `at`; 0 for a root.
  double gap = 0;
  Kind kind = Kind::contact;
  /// The direction in which a passes b: the same for two hits if the dot product is positive. Zero
  /// unless a and b are proved to be nowhere parallel in `reach`.
  Vec3 sense;

  [[nodiscard]] bool is_root() const { return kind == Kind::root; }
  [[nodiscard]] bool is_near_miss() const { return kind == Kind::near_miss; }
  [[nodiscard]] bool is_sharp_end() const { return kind == Kind::sharp_end; }
  [[nodiscard]] bool is_in_overlap() const { return kind == Kind::overlap_point || is_sharp_end(); }
  [[nodiscard]] bool may_be_tangent() const { return sense == Vec3{}; }
};

}  // namespace rootbox::solver
