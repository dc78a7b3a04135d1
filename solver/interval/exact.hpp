// Interval arithmetic for constants, by error-free transformations. An exact result stays a point,
// so that 1 * 1 - 1 is zero and the terms of x - x cancel.
#pragma once

#include <cmath>

#include "interval/interval.hpp"

namespace rootbox::solver {

inline bool is_point(Interval x) { return x.low == x.high; }

namespace detail {
// Encloses an exact result that is `rounded` plus a rounding error with the sign of `error`.
inline Interval enclose_rounded(double rounded, double error) {
  return {error < 0 ? std::nextafter(rounded, -kInfinity) : rounded,
          error > 0 ? std::nextafter(rounded, kInfinity) : rounded};
}
// Whether x is a point of such a size that no error term below overflows or underflows.
inline bool is_moderate_point(Interval x) {
  // A product of two such numbers, and its rounding error, are well within the normal doubles.
  constexpr double kLeastSize = 1e-100;
  constexpr double kLargestSize = 1e100;
  return is_point(x) && std::abs(x.low) > kLeastSize && std::abs(x.low) < kLargestSize;
}
}  // namespace detail

inline Interval exact_sum(Interval a, Interval b) {
  if (a == Interval(0)) return b;
  if (b == Interval(0)) return a;
  if (!detail::is_moderate_point(a) || !detail::is_moderate_point(b)) return a + b;
  const double sum = a.low + b.low;  // Knuth's TwoSum gives the error of this sum.
  const double from_b = sum - a.low;
  return detail::enclose_rounded(sum, (a.low - (sum - from_b)) + (b.low - from_b));
}

inline Interval exact_product(Interval a, Interval b) {
  if (abs(a) == Interval(1)) return a.low > 0 ? b : -b;
  if (abs(b) == Interval(1)) return b.low > 0 ? a : -a;
  if (!detail::is_moderate_point(a) || !detail::is_moderate_point(b)) return a * b;
  const double product = a.low * b.low;
  return detail::enclose_rounded(product, std::fma(a.low, b.low, -product));
}

inline Interval exact_quotient(Interval a, Interval b) {
  if (!detail::is_moderate_point(a) || !detail::is_moderate_point(b)) return a / b;
  const double quotient = a.low / b.low;
  return detail::enclose_rounded(quotient, std::fma(-quotient, b.low, a.low) / b.low);
}

}  // namespace rootbox::solver
