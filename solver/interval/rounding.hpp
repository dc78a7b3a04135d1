// Outward rounding without changing the rounding mode. Everything here, and every error bound in
// the solver, assumes round-to-nearest: see FloatingPointScope.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>

#if defined(__FAST_MATH__) || defined(_M_FP_FAST)
#error "rootbox's proofs do not hold under -ffast-math"
#endif

namespace rootbox::solver {

inline constexpr double kInfinity = std::numeric_limits<double>::infinity();
inline constexpr double kLargest = std::numeric_limits<double>::max();

/// The unit roundoff u: one operation changes a normal result by at most u times its size.
inline constexpr double kRoundoff = 0x1p-53;

/// More than any operation loses to underflow. A normal number, because subnormals are slow.
inline constexpr double kUnderflow = std::numeric_limits<double>::min();

/// A double greater than every real that rounds to x, when nothing underflowed on the way to x.
/// u|x| is at least half the gap to the next double, so adding slightly more rounds away from x.
inline double step_up(double x) {
  constexpr double kOverHalfAGap = kRoundoff * (1 + 2 * kRoundoff);
  const double y = std::max(x, -kLargest);
  return y + kOverHalfAGap * std::abs(y);
}
inline double step_down(double x) { return -step_up(-x); }

/// An upper bound on every real that rounds to x.
inline double above(double x) { return step_up(x) + kUnderflow; }
/// A lower bound on every real that rounds to x.
inline double below(double x) { return -above(-x); }

/// An upper bound on a quantity that `computed` approximates by sums, products, quotients and
/// square roots of non-negative numbers, with up to 100,000 roundings in a row.
inline double padded(double computed) {
  constexpr double kRelativeMargin = 0x1p-36;  // 131,072 u.
  return computed * (1 + kRelativeMargin) + kUnderflow;
}

/// A computed sum of `count` products errs by at most this fraction of the sum of the products'
/// absolute values.
inline double rounding_of_sum(std::size_t count) {
  return 2 * kRoundoff * static_cast<double>(count + 1);
}

}  // namespace rootbox::solver
