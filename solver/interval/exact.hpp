// Arithmetic on constants. An exact result stays a point, so that 1 * 1 - 1 is zero and x - x goes.
#pragma once

#include <cmath>

#include "interval/interval.hpp"

namespace rootbox::solver {

inline bool is_point(Interval x) { return x.low == x.high; }

namespace detail {
// The exact result is `rounded` plus something with the sign of `error`.
inline Interval beside(double rounded, double error) {
  return {error < 0 ? std::nextafter(rounded, -kInfinity) : rounded,
          error > 0 ? std::nextafter(rounded, kInfinity) : rounded};
}
// Here nothing in the error terms below overflows or underflows.
inline bool is_tame(Interval x) {
  return is_point(x) && std::abs(x.low) > 1e-100 && std::abs(x.low) < 1e100;
}
}  // namespace detail

inline Interval exact_sum(Interval a, Interval b) {
  if (a == Interval(0)) return b;
  if (b == Interval(0)) return a;
  if (!detail::is_tame(a) || !detail::is_tame(b)) return a + b;
  const double sum = a.low + b.low;
  const double from_b = sum - a.low;
  return detail::beside(sum, (a.low - (sum - from_b)) + (b.low - from_b));
}

inline Interval exact_product(Interval a, Interval b) {
  if (abs(a) == Interval(1)) return a.low > 0 ? b : -b;
  if (abs(b) == Interval(1)) return b.low > 0 ? a : -a;
  if (!detail::is_tame(a) || !detail::is_tame(b)) return a * b;
  const double product = a.low * b.low;
  return detail::beside(product, std::fma(a.low, b.low, -product));
}

inline Interval exact_quotient(Interval a, Interval b) {
  if (!detail::is_tame(a) || !detail::is_tame(b)) return a / b;
  const double quotient = a.low / b.low;
  return detail::beside(quotient, std::fma(-quotient, b.low, a.low) / b.low);
}

}  // namespace rootbox::solver
