// An oriented bounding box: tighter than an axis-aligned one round a slanted cell.
#pragma once

#include <array>
#include <span>

#include "bezier/patch.hpp"

namespace rootbox::solver {

/// The points within `margin` of a parallelogram, which may be a segment or a point. It only guides
/// searches and joins results: no bound on a distance relies on it.
struct OrientedBox {
  Vec3 centre;
  std::array<Vec3, 2> along{};  ///< From the centre to the middle of a side.
  double margin = 0;

  /// Holds a net of points of these degrees.
  static OrientedBox around(std::span<const Vec3> points, Degrees degrees);
  static OrientedBox around(const Box3& box) { return {middle(box), {}, length(radius(box))}; }

  [[nodiscard]] Vec3 chord() const { return along[0] + along[1]; }
  /// The part of `v` that is at right angles to the parallelogram or segment, times some factor.
  [[nodiscard]] Vec3 across(const Vec3& v) const;
  /// A separating-axis test.
  [[nodiscard]] bool may_meet(const OrientedBox& other) const;
};

/// Half the mean chord of a net along u and along v: the `along` of its oriented box.
std::array<Vec3, 2> half_chords(std::span<const Vec3> points, Degrees degrees);

}  // namespace rootbox::solver
