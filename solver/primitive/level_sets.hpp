// The distance from a primitive, as polynomials on a cell of a patch.
//
// A point's level is its signed distance from a plane or a cone, or its squared distance from a
// core of another kind. Each level set is a plane, a quadric or a torus. Its implicit equation on
// the cell, with the weights cleared, is a polynomial Q whose Bernstein coefficients all vanish if
// the cell lies in that set. So the bounds follow how much the distance changes on the cell, and
// not the cell's size.
//
// Q is at most quadratic in the level. It is the difference of the levels times a cofactor, which
// is positive off the axis. At a point of the level set, Q therefore rises and bends as the
// distance does.
#pragma once

#include <vector>

#include "bezier/scalar_net.hpp"
#include "primitive/primitive.hpp"

namespace rootbox::solver {

class LevelSets {
 public:
  /// Whether the polynomials of such a patch fit into a ScalarNet.
  static bool can_take(const Primitive& primitive, const Patch& patch);

  /// Both must outlive their use here.
  void reset(const Primitive& primitive, const Patch& patch);
  /// Everything below is for this cell, taken as the unit square. A side of no width has degree 0.
  void cut(const Square& cell);

  /// A bound on the error of a distance that is computed at a point of the patch.
  [[nodiscard]] double noise() const { return noise_; }
  /// The cell's control points in the primitive's frame.
  [[nodiscard]] std::span<const Vec3> points() const { return points_; }
  [[nodiscard]] const Degrees& degrees() const { return degrees_; }
  /// Holds the signed distances.
  [[nodiscard]] Interval distances() const { return distances_at(levels_); }
  /// The same, but tightest for distances next to this point's.
  Interval distances_near(const Elevation& point);
  /// Holds the parameters of each point's foot, with angles up to whole turns.
  [[nodiscard]] Square feet() const;

  /// Whether the cofactor is proved positive, so that Q has the sign of the difference of the
  /// levels.
  [[nodiscard]] bool is_regular() const { return cofactor_.low > 0; }
  /// A bound on the ratio of the greatest and the least factor between Q and the distance.
  [[nodiscard]] double distortion() const;
  /// Bounds on Q's derivatives that hold for each level on the cell. Of the first, only the signs
  /// count, which are those of the distance's derivatives.
  void bound_first_derivatives(DerivativeBounds& bounds);
  void bound_second_derivatives(DerivativeBounds& bounds) const;

  /// Estimates that only guide, for the level of the last `distances_near` or else of a corner.
  struct Variation {
    Parameters along{};  ///< How much the distance changes along each axis.
    /// The same on each side of the cell, by the axis that is fixed there and its end.
    std::array<Parameters, 2> on_side{};
    /// Where the signed distance is about least, and about greatest.
    std::array<Parameters, 2> extremes{};
  };
  [[nodiscard]] Variation variation() const;
  /// About the part of the cell whose feet are within the primitive's ranges. Only straight
  /// directions of both are cut.
  [[nodiscard]] Square over_ranges() const;

 private:
  void cut_net(const Square& cell);
  void form_polynomial();
  void bound_meridian();
  void narrow_levels(double level);
  void set_blossom(double one, double other, ScalarNet& result) const;
  [[nodiscard]] Interval slopes_of_curve() const;
  [[nodiscard]] Interval distances_at(Interval levels) const;
  [[nodiscard]] double level_of(const Elevation& point) const;
  [[nodiscard]] bool is_squared() const { return primitive_->core() < Primitive::Core::plane; }
  [[nodiscard]] bool is_quadratic() const {
    return primitive_->kind == Primitive::Kind::cone ||
           primitive_->core() == Primitive::Core::circle;
  }
  // The net that clears the weights.
  [[nodiscard]] const ScalarNet& denominator() const;

  const Primitive* primitive_ = nullptr;
  const Patch* patch_ = nullptr;
  Vec3 shift_;  // From the primitive's origin to the patch's.
  PoleError error_;
  double point_error_ = 0;
  double noise_ = 0;

  std::vector<Pole> net_;
  std::vector<Vec3> points_;
  Degrees degrees_{};
  Box3 box_;            // Holds the cell, in the primitive's frame.
  Interval from_axis_;  // Unset for a plane.
  Interval levels_;
  Interval cofactor_;
  std::array<ScalarNet, 4> lanes_;  // x w, y w, z w and w.
  ScalarNet squared_weight_;
  ScalarNet squared_from_axis_;
  std::array<ScalarNet, 3> terms_;        // Q's coefficients of 1, the level and its square.
  ScalarNet at_level_;                    // Q at the last level that narrowed the bounds.
  std::array<ScalarNet, 3> over_levels_;  // Q's Bernstein coefficients in the level.
};

}  // namespace rootbox::solver
