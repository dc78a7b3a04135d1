// Newton's method for the point of a patch that is nearest to a primitive, or on it. It only finds
// witnesses, and proves nothing.
#pragma once

#include "distance/closest/primitive_foot.hpp"

namespace rootbox::solver {

/// A point of the patch, with the derivatives of the measure that the descent lowers. That is the
/// distance from a surface, and half its square from a curve, where the distance has a kink at
/// zero.
struct PrimitiveWitness : Projected {
  Parameters at{};
  std::array<Vec3, 2> tangents{};
  Parameters slopes{};  ///< Of the signed distance.
  Parameters gradient{};
  std::array<double, 3> hessian{};
};

class PrimitiveDescent {
 public:
  /// `sign` is that of the distances on the side from which the patch approaches a surface.
  PrimitiveDescent(const Patch& patch, const Primitive& primitive, double sign, double noise)
      : patch_(&patch), primitive_(&primitive), sign_(sign), noise_(noise) {}

  [[nodiscard]] PrimitiveWitness evaluate(const Parameters& at) const;
  /// A local minimum in the square. Axes that are pressed against one of its sides are held fixed.
  [[nodiscard]] PrimitiveWitness descend(const Square& square, Parameters at) const;
  /// The point nearest to a zero along an axis on which the distance is monotone.
  [[nodiscard]] PrimitiveWitness zero_along(const Square& square, std::size_t axis,
                                            Parameters at) const;
  /// The part of the patch round a minimum on which the distance stays within the tolerance, from
  /// the derivatives there, and twice as much to spare.
  [[nodiscard]] Square round_minimum(const PrimitiveWitness& witness, double tolerance) const;

 private:
  const Patch* patch_;
  const Primitive* primitive_;
  double sign_;
  double noise_;
};

}  // namespace rootbox::solver
