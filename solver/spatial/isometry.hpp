// Rigid motions in doubles, which carry a query into the frame of a placed part.
#pragma once

#include <array>
#include <optional>

#include "interval/vector3.hpp"

namespace rootbox::solver {

/// How far three vectors are from orthonormal: the sum of the errors of their dot products.
double skew_of(const std::array<Vec3, 3>& axes);

/// Stands for an exact affine map that keeps lengths up to rounding.
class Isometry {
 public:
  /// The exact map changes no length by more than this share. That holds, like `error_within`, for
  /// an inverse and for the product of two as well.
  static constexpr double kDistortion = 1e-12;

  Isometry() = default;
  /// For the maps p -> origin + the sum of p[i] axes[i]. Empty if they may scale or shear.
  static std::optional<Isometry> within(const Box3& origin, const std::array<Box3, 3>& axes);

  [[nodiscard]] Vec3 vector(const Vec3& v) const {
    return v.x * axes_[0] + v.y * axes_[1] + v.z * axes_[2];
  }
  [[nodiscard]] Vec3 point(const Vec3& p) const { return origin_ + vector(p); }
  /// The half widths of a box that holds the image of a box with these.
  [[nodiscard]] Vec3 extent(const Vec3& e) const {
    return e.x * abs(axes_[0]) + e.y * abs(axes_[1]) + e.z * abs(axes_[2]);
  }
  /// A bound on the error of the image of a point that is at most `size` from the origin.
  [[nodiscard]] double error_within(double size) const { return kDistortion * (size + shifts_); }

  [[nodiscard]] Isometry inverse() const;
  /// First `inner`, then this.
  [[nodiscard]] Isometry after(const Isometry& inner) const;

 private:
  Vec3 origin_;
  std::array<Vec3, 3> axes_{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
  double shifts_ = 0;  // The total length of the translations that went into `origin_`.
};

}  // namespace rootbox::solver
