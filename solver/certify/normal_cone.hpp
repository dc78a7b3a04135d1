// Truncated normal cones and their arithmetic, after Aizenshtein, Bartoň and Elber.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "interval/box.hpp"

namespace rootbox::solver {

/// A convex set that holds every gradient of a function on a box: a truncated cone or, where the
/// gradient may vanish or turn round, a ball about the origin.
///
/// The paper gives up in the second case. A ball lets a small term that changes its sign at a root
/// be added to a large one that does not.
class NormalCone {
 public:
  /// The gradient of a constant.
  explicit NormalCone(std::size_t dimension) : axis_(dimension) {}
  /// The gradient of an unknown.
  static NormalCone along(std::size_t axis, std::size_t dimension);

  [[nodiscard]] bool is_cone() const { return heights_.low > 0; }
  /// Of length 1, up to rounding.
  [[nodiscard]] const Point& axis() const { return axis_; }
  /// At least the sine of the angle between the axis and any gradient.
  [[nodiscard]] double sine() const;

  [[nodiscard]] NormalCone scaled(Interval factor) const;
  /// The cone round the sums of the vertices of both bounding polytopes.
  friend NormalCone operator+(const NormalCone& a, const NormalCone& b);

 private:
  static NormalCone ball(std::size_t dimension, double radius);
  static NormalCone around(std::span<const Point> points, double error);
  /// At least the length of any member.
  [[nodiscard]] double size() const;
  /// The vertices of the orthoplexes round its two caps, or of the one round the ball.
  [[nodiscard]] std::vector<Point> vertices() const;

  // A cone's members have a height along the axis in `heights_`, and lie within `tangent_` times
  // that of the axis. A ball's radius is `heights_.high`.
  Point axis_;
  Interval heights_;
  double tangent_ = 0;
};

/// The single-solution test: the surfaces' tangent cones meet only at the origin, so that no chord
/// can join two roots. It needs as many cones as dimensions.
bool have_one_root_at_most(std::span<const NormalCone> cones);

}  // namespace rootbox::solver
