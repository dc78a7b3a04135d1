// Truncated normal cones and their arithmetic (Aizenshtein, Bartoň and Elber, "Global Solutions of
// Well-constrained Transcendental Systems using Expression Trees and a Single Solution Test").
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
  /// An upper bound on the sine of the angle between the axis and any gradient.
  [[nodiscard]] double sine() const;

  [[nodiscard]] NormalCone scaled(Interval factor) const;
  /// Encloses the Minkowski sum: the cone round the pairwise sums of the vertices of both bounding
  /// polytopes.
  friend NormalCone operator+(const NormalCone& a, const NormalCone& b);

 private:
  static NormalCone ball(std::size_t dimension, double radius);
  /// Encloses the convex hull of points that are each known to within `error`.
  static NormalCone around(std::span<const Point> points, double error);
  /// An upper bound on the length of any member.
  [[nodiscard]] double size() const;
  /// The vertices of the orthoplexes round its two caps, or of the one round the ball.
  [[nodiscard]] std::vector<Point> vertices() const;

  // A cone's members have a height along the axis in `heights_`, and a distance from the axis of at
  // most `tangent_` times their height. A ball's radius is `heights_.high`.
  Point axis_;
  Interval heights_;
  double tangent_ = 0;
};

/// The single-solution test (Hanniel and Elber, 2007): whether the hypersurfaces' tangent cones
/// meet only at the origin, so that no chord can join two roots. It needs as many cones as
/// dimensions.
bool have_one_root_at_most(std::span<const NormalCone> cones);

}  // namespace rootbox::solver
