// Two parallel hyperplanes that enclose a polynomial on a bounded box, as in "Solving multivariate
// polynomial systems using hyperplane arithmetic and linear programming". In the linear forms, z[i]
// runs from -1 to 1 across side i of the box.
#pragma once

#include "algebra/linear_form.hpp"
#include "interval/box.hpp"
#include "polynomial/sparse.hpp"
#include "polynomial/tensor.hpp"

namespace rootbox::solver {

/// A polynomial in the power basis, with a coefficient for every monomial up to its degrees.
class DensePolynomial {
 public:
  /// At this size one constraint takes a tenth of a second for each box.
  static constexpr double kMostCoefficients = 1e6;

  /// Throws Error if there would be more than `kMostCoefficients` coefficients.
  explicit DensePolynomial(const Polynomial& sparse);

  /// The variable and the degree of each axis.
  [[nodiscard]] const Monomial& axes() const { return axes_; }
  /// The Bernstein form on `box`.
  [[nodiscard]] Tensor on(const Box& box) const;
  /// The hyperplanes that are parallel to the tangent plane at the box's centre, and pass through
  /// the outermost Bernstein coefficients.
  [[nodiscard]] LinearForm hyperplanes_on(const Box& box) const;

 private:
  Monomial axes_;
  std::vector<Interval> coefficients_;
};

/// Hyperplane arithmetic: the sum of the hyperplanes that enclose each monomial.
LinearForm hyperplanes_on(const Polynomial& polynomial, const Box& box);

/// Maps `z` from the scaled coordinate in [-1, 1] back to a sub-interval of `side`.
Interval unscaled(Interval side, Interval z);

}  // namespace rootbox::solver
