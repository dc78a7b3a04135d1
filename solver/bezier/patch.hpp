// Rational Bézier points, curves and surfaces, with bounds on their rounding errors.
#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <vector>

#include "interval/vector3.hpp"

namespace rootbox::solver {

/// A control point in homogeneous form, (wx, wy, wz, w): one vector register.
struct Pole {
  std::array<double, 4> lanes;

  static Pole of(const Vec3& weighted, double weight) {
    return {{weighted.x, weighted.y, weighted.z, weight}};
  }
  [[nodiscard]] Vec3 weighted() const { return {lanes[0], lanes[1], lanes[2]}; }
  [[nodiscard]] double weight() const { return lanes[3]; }
  [[nodiscard]] Vec3 point() const { return (1 / weight()) * weighted(); }

  friend Pole operator+(const Pole& a, const Pole& b) {
    return of(a.weighted() + b.weighted(), a.weight() + b.weight());
  }
  friend Pole operator-(const Pole& a, const Pole& b) {
    return of(a.weighted() - b.weighted(), a.weight() - b.weight());
  }
  friend Pole operator*(double s, const Pole& a) { return of(s * a.weighted(), s * a.weight()); }
};

/// A homogeneous control point known to lie in a box.
struct IntervalPole {
  Box3 weighted;
  Interval weight = 1;
};

/// Degrees in u and v. A curve has v = 0, and a point has both 0.
using Degrees = std::array<std::size_t, 2>;

/// The highest degree of a patch, which is OCCT's.
inline constexpr std::size_t kMaxDegree = 25;

/// Replaces a control net by the net of the part `window` of its unit square.
void cut_net(std::span<Pole> net, Degrees degrees, const std::array<Interval, 2>& window);

/// How far computed poles may be from the exact ones.
struct PoleError {
  double weighted = 0;  ///< A Euclidean distance.
  double weight = 0;

  /// The error of a point after dividing by the weight, for a computed point at most `size` from
  /// the patch's origin with a computed weight of at least `least_weight`.
  [[nodiscard]] double of_point(double size, double least_weight) const {
    if (least_weight <= 2 * weight) return kInfinity;
    return padded((weighted + size * weight) / (least_weight - weight) + 4 * kRoundoff * size);
  }
};

/// A rational Bézier point, curve or surface on [0, 1]^2, with a bound on its distance from the
/// exact patch that it stands for. Weights are positive. Poles are relative to a nearby origin, so
/// that the error follows the size of the patch and not its place.
class Patch {
 public:
  /// u runs fastest in `poles`. The patch is polynomial if all weights are exactly 1.
  Patch(std::vector<Pole> poles, Degrees degrees, const Vec3& origin, PoleError error);

  /// A patch that stands for every exact patch whose poles, relative to a point of `origin`, lie in
  /// the boxes.
  static Patch enclosing(const Box3& origin, std::span<const IntervalPole> poles, Degrees degrees);
  /// The straight line between a point of each box.
  static Patch segment(const Box3& from, const Box3& to);
  /// The patch of degree 0.
  static Patch constant(const Box3& point);

  /// The same points, with each parameter running the other way.
  [[nodiscard]] Patch reversed() const;

  /// The patch on this part of its square.
  [[nodiscard]] Patch part(const std::array<Interval, 2>& window) const;

  [[nodiscard]] std::span<const Pole> poles() const { return poles_; }
  [[nodiscard]] const Degrees& degrees() const { return degrees_; }
  [[nodiscard]] const Vec3& origin() const { return origin_; }
  [[nodiscard]] bool is_rational() const { return rational_; }

  /// The bound holds for the poles, for those of any part cut from them in one step, and for the
  /// homogeneous value at any point of the inflated square.
  [[nodiscard]] const PoleError& error() const { return error_; }
  /// A bound on the distance from the origin to any point of the patch or of its control net.
  [[nodiscard]] double size() const { return size_; }
  /// The error of any computed point of the patch or of such a net, relative to the origin.
  [[nodiscard]] double point_error() const { return point_error_; }
  /// A box that holds the exact patch.
  [[nodiscard]] const Box3& bounds() const { return bounds_; }

  /// Boxes that hold the exact poles, relative to the origin.
  [[nodiscard]] std::vector<IntervalPole> exact_poles() const;
  [[nodiscard]] Vec3 point(double u, double v = 0) const;
  /// The point, and the first derivatives there.
  Vec3 point(double u, double v, std::array<Vec3, 2>& tangents) const;

 private:
  std::vector<Pole> poles_;
  Degrees degrees_;
  Vec3 origin_;
  PoleError error_;
  double size_ = 0;
  double point_error_ = 0;
  Box3 bounds_ = kEmptyBox;
  bool rational_ = false;
};

}  // namespace rootbox::solver
