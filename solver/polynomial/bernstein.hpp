// Subdivision in the Bernstein basis, and the rounding error that it adds.
#pragma once

#include <cstddef>
#include <span>

#include "interval/interval.hpp"

namespace rootbox::solver {

/// A bound on the error that restricting a polynomial of this degree to a sub-interval adds to each
/// coefficient, as a fraction of the largest coefficient's size, M.
///
/// Restricting takes 2 * degree levels of a + r (b - a) with r in [0, 1]. Such a convex combination
/// passes on the errors of a and b without growth. Each level adds 6uM for the three roundings of r
/// and 5uM for its own three; one more uM covers the terms of second order. That makes 24uM for
/// each degree.
constexpr double subdivision_error(std::size_t degree) {
  return 24 * kRoundoff * static_cast<double>(degree);
}

/// Epsilon-inflation: proofs work on a box that is widened by this fraction of its width at each
/// end, so that a root on the original box's boundary is interior.
inline constexpr double kInflation = 0x1p-10;

/// If a polynomial's coefficients lie in m ± r, its values on the inflated box lie in m ± r *
/// inflation_growth(degree), because on that box the basis functions' absolute values sum to at
/// most (1 + 2 kInflation)^degree. `degree` is the sum over all variables, and at most 500.
constexpr double inflation_growth(std::size_t degree) {
  return 1 + 4 * kInflation * static_cast<double>(degree);
}

/// One row or column of a net of coefficients.
template <class T>
struct Strip {
  T* first;
  std::size_t degree;
  std::size_t stride = 1;

  T& operator[](std::size_t i) const { return first[i * stride]; }
};

/// Turns the B-spline coefficients of one knot span into the Bernstein coefficients on the
/// sub-interval `part`, by inserting each end of `part` as a knot, degree times. `knot(i)` gives
/// the 2 * degree knots that affect the span, which is [knot(degree - 1), knot(degree)].
template <class T, class Knot>
void span_to_bernstein(Strip<T> c, Knot knot, Interval part) {
  const std::size_t n = c.degree;
  if (n == 0) return;
  if (part.low != knot(0)) {
    for (std::size_t level = 0; level < n; ++level) {
      for (std::size_t i = 0; i + level < n; ++i) {
        const double left = knot(i + level);
        c[i] = c[i] + (part.low - left) / (knot(i + n) - left) * (c[i + 1] - c[i]);
      }
    }
  }
  if (part.high != knot(2 * n - 1)) {
    for (std::size_t level = 1; level <= n; ++level) {
      for (std::size_t i = n; i >= level; --i) {
        const double room = knot(n + i - level) - part.low;
        c[i] = c[i - 1] + (room > 0 ? part.width() / room : 0) * (c[i] - c[i - 1]);
      }
    }
  }
}

/// Turns Bernstein coefficients on [0, 1] into those on the sub-interval `part`, by de Casteljau's
/// algorithm.
template <class T>
void restrict_to(Strip<T> c, Interval part) {
  span_to_bernstein(c, [&](std::size_t i) { return i < c.degree ? 0.0 : 1.0; }, part);
}

/// The Bernstein basis of degree `values.size() - 1` at t, and its derivatives. Each value has a
/// relative error of at most 3u for each degree.
inline void bernstein_basis(double t, std::span<double> values, std::span<double> slopes) {
  const std::size_t degree = values.size() - 1;
  values[0] = 1;
  slopes[0] = 0;
  for (std::size_t n = 1; n <= degree; ++n) {
    double left = 0;
    for (std::size_t i = 0; i <= n; ++i) {
      const double right = i < n ? values[i] : 0;
      values[i] = t * left + (1 - t) * right;
      if (n == degree) slopes[i] = static_cast<double>(n) * (left - right);
      left = right;
    }
  }
}

}  // namespace rootbox::solver
