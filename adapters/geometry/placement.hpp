// Affine maps in interval arithmetic, applied to points, vectors and patches.
#pragma once

#include <array>

#include "geometry/piece.hpp"

namespace rootbox::adapters {

/// An affine map whose coefficients lie in intervals: p -> origin + the sum of p[i] axes[i].
class Placement {
 public:
  /// The identity, which adds no rounding error.
  Placement() = default;
  Placement(const Box3& origin, const std::array<Box3, 3>& axes)
      : origin_(origin), axes_(axes), identity_(false) {}

  [[nodiscard]] Box3 vector(const Box3& v) const {
    return identity_ ? v : v.x * axes_[0] + v.y * axes_[1] + v.z * axes_[2];
  }
  [[nodiscard]] Box3 point(const Box3& p) const { return identity_ ? p : origin_ + vector(p); }
  [[nodiscard]] Patch patch(Patch local) const;

  /// First `inner`, then this.
  [[nodiscard]] Placement after(const Placement& inner) const;
  /// The inverse's coefficients are unbounded if the axes may be linearly dependent.
  [[nodiscard]] Placement inverse() const;

 private:
  Box3 origin_;
  std::array<Box3, 3> axes_{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
  bool identity_ = true;
};

/// Holds `v` scaled to length 1.
Box3 unit(const Box3& v);

}  // namespace rootbox::adapters
