// Two parallel hyperplanes round a polynomial on a bounded box, as in the paper on hyperplane
// arithmetic. In the forms, z[i] runs from -1 to 1 across side i of the box.
#pragma once

#include "algebra/linear_form.hpp"
#include "interval/box.hpp"
#include "polynomial/sparse.hpp"
#include "polynomial/tensor.hpp"

namespace rootbox::solver {

/// A polynomial with a place for every product of powers up to its degrees.
class DensePolynomial {
 public:
  /// At this size one constraint takes a tenth of a second for each box.
  static constexpr double kMostCoefficients = 1e6;

  /// Throws Error if it would have more than `kMostCoefficients`.
  explicit DensePolynomial(const Polynomial& sparse);

  /// The variable and the degree of each axis.
  [[nodiscard]] const Monomial& axes() const { return axes_; }
  [[nodiscard]] Tensor on(const Box& box) const;
  /// At right angles to the normal in the middle of the box, through the outermost coefficients.
  [[nodiscard]] LinearForm hyperplanes_on(const Box& box) const;

 private:
  Monomial axes_;
  std::vector<Interval> coefficients_;
};

/// The sum of the hyperplanes round each monomial.
LinearForm hyperplanes_on(const Polynomial& polynomial, const Box& box);

/// The part of `side` on which its z lies in `z`.
Interval unscaled(Interval side, Interval z);

}  // namespace rootbox::solver
