// The B-splines and external curves and surfaces of a sketch, as expressions in their parameters
// and control points.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "expression/function.hpp"
#include "geometry/piece.hpp"
#include "rootbox/sketch_types.hpp"

namespace rootbox::adapters {

/// Two or three coordinates.
using Coordinates = std::vector<Expression>;

/// The sum of basis functions times control points, divided by a weight function if it is rational.
class SplineExpression {
 public:
  /// The control points are the poles. `spline` must come from `completed`.
  explicit SplineExpression(const SketchSpline& spline);
  /// For fixed geometry: the functions are its x, y and z, and the control points are the three
  /// unit vectors. A direction in which the geometry closes is periodic.
  explicit SplineExpression(std::span<const Piece> pieces);

  [[nodiscard]] const Ranges& domain() const { return domain_; }
  [[nodiscard]] bool is_periodic(std::size_t axis) const { return is_periodic_[axis]; }
  /// Values of one parameter, with a few in each knot span.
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

/// The spline with its default knots filled in. A periodic spline has `degree` more knots than an
/// open one. Throws Error if the degree, knots or weights are invalid.
SketchSpline completed(SketchSpline spline);

}  // namespace rootbox::adapters
