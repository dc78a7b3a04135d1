// The Bernstein coefficients of a scalar function on a cell, with one bound on all their errors.
// The storage is fixed, so sums and products allocate nothing.
#pragma once

#include <array>
#include <span>

#include "bezier/patch.hpp"

namespace rootbox::solver {

/// Bounds on the first and second derivatives of a function over the unit square.
struct DerivativeBounds {
  std::array<Interval, 2> first{Interval::empty(), Interval::empty()};
  /// The derivative along axes j and k is at j + k.
  std::array<Interval, 3> second{Interval::empty(), Interval::empty(), Interval::empty()};
};

class ScalarNet {
 public:
  /// Enough for the fourth power of a bicubic.
  static constexpr std::size_t kCapacity = 169;

  [[nodiscard]] const Degrees& degrees() const { return degrees_; }
  /// u runs fastest.
  [[nodiscard]] std::span<const double> values() const { return {values_.data(), count()}; }
  [[nodiscard]] double error() const { return error_; }
  /// Holds the function's values.
  [[nodiscard]] Interval range() const;

  /// One lane of a patch's homogeneous control points.
  void set_lane(std::span<const Pole> poles, Degrees degrees, std::size_t lane, double error);
  /// Neither factor may be this net.
  void set_product(const ScalarNet& a, const ScalarNet& b);
  /// The terms have the same degrees, and either may be this net. A factor may have been rounded a
  /// few times.
  void set_sum(double of_a, const ScalarNet& a, double of_b, const ScalarNet& b);

  /// Each widens the bounds to hold this function's derivatives too.
  void bound_first_derivatives(DerivativeBounds& bounds) const;
  void bound_second_derivatives(DerivativeBounds& bounds) const;

 private:
  [[nodiscard]] std::size_t count() const { return (degrees_[0] + 1) * (degrees_[1] + 1); }
  void measure();

  Degrees degrees_{};
  double size_ = 0;  // Of the largest coefficient.
  double error_ = 0;
  std::array<double, kCapacity> values_;  // Only the first `count()` are set.
};

/// Holds the quotient of two functions of the same degrees. The denominator must be positive.
Interval range_of_quotient(const ScalarNet& numerator, const ScalarNet& denominator);

}  // namespace rootbox::solver
