// The parametric curves and surfaces of a sketch, as formulas.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "expression/function.hpp"
#include "geometry/piece.hpp"
#include "rootbox/sketch_types.hpp"

namespace rootbox::adapters {

/// Two or three.
using Coordinates = std::vector<Expression>;

/// The sum of each term times its control point, over the weight.
class SplineExpression {
 public:
  /// Its controls are the poles, and `spline` has all its knots.
  explicit SplineExpression(const SketchSpline& spline);
  /// Its controls are the three axes. An end that meets the other closes it.
  explicit SplineExpression(std::span<const Piece> pieces);

  [[nodiscard]] const Ranges& domain() const { return domain_; }
  [[nodiscard]] bool is_periodic(std::size_t axis) const { return is_periodic_[axis]; }
  /// Values of a parameter, some in each piece.
  [[nodiscard]] std::vector<double> sample_parameters(std::size_t axis) const;

  [[nodiscard]] Coordinates point(std::span<const Coordinates> controls, const Expression& u,
                                  const Expression& v) const;
  /// A positive multiple of the derivative along u.
  [[nodiscard]] Coordinates tangent(std::span<const Coordinates> controls,
                                    const Expression& u) const;

 private:
  using Function = std::shared_ptr<const solver::BinaryFunction>;

  Ranges domain_{Interval::empty(), Interval::empty()};
  std::array<bool, 2> is_periodic_{};
  std::array<std::vector<double>, 2> breaks_;
  std::vector<Function> terms_;
  Function weight_;  // Null for 1.
};

/// The spline with the knots that it leaves to the default. A periodic one has `degree` more than
/// an open one. Throws Error on a degree, knots or weights that do not fit.
SketchSpline completed(SketchSpline spline);

}  // namespace rootbox::adapters
