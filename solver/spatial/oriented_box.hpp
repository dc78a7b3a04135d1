// The box of a long or wide cell that lies aslant meets much that the cell does not.
#pragma once

#include <array>
#include <span>

#include "bezier/patch.hpp"

namespace rootbox::solver {

/// The points within `margin` of a parallelogram, which may be a segment or a point. It guides and
/// joins, and no bound on a distance trusts it.
struct OrientedBox {
  Vec3 centre;
  std::array<Vec3, 2> along{};  ///< From the centre to the middle of a side.
  double margin = 0;

  /// Holds a net of points of these degrees.
  static OrientedBox around(std::span<const Vec3> points, Degrees degrees);
  static OrientedBox around(const Box3& box) { return {middle(box), {}, length(radius(box))}; }

  [[nodiscard]] Vec3 chord() const { return along[0] + along[1]; }
  /// The part of `v` that is at right angles to it, times some factor.
  [[nodiscard]] Vec3 across(const Vec3& v) const;
  [[nodiscard]] bool may_meet(const OrientedBox& other) const;
};

/// The `along` of the plate round a net.
std::array<Vec3, 2> half_chords(std::span<const Vec3> points, Degrees degrees);

}  // namespace rootbox::solver
