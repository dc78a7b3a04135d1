// Interval arithmetic with outward rounding (Moore, 1966). Each operation returns a closed interval
// that encloses the exact result for every choice of reals in its operands. An infinite end means
// "unbounded"; infinity is not a member.
#pragma once

#include <algorithm>
#include <cmath>

#include "interval/rounding.hpp"

namespace rootbox::solver {

/// Arithmetic needs non-empty operands; only `intersection` and partial functions make empty ones.
struct Interval {
  double low = 0;
  double high = 0;

  constexpr Interval() = default;
  constexpr Interval(double x) : low(x), high(x) {}  // NOLINT(google-explicit-constructor)
  constexpr Interval(double from, double to) : low(from), high(to) {}

  static constexpr Interval empty() { return {kInfinity, -kInfinity}; }
  static constexpr Interval whole() { return {-kInfinity, kInfinity}; }

  [[nodiscard]] bool is_empty() const { return low > high; }
  [[nodiscard]] bool is_bounded() const { return -kInfinity < low && high < kInfinity; }
  [[nodiscard]] bool contains(double x) const { return low <= x && x <= high; }
  [[nodiscard]] bool contains(Interval x) const { return low <= x.low && x.high <= high; }
  [[nodiscard]] bool meets(Interval x) const { return low <= x.high && x.low <= high; }

  /// Rounded to nearest, so not a bound: use the width in heuristics, or pass it through `padded`.
  [[nodiscard]] double width() const { return high - low; }
  /// The largest absolute value.
  [[nodiscard]] double magnitude() const { return std::max(-low, high); }
  /// The smallest absolute value.
  [[nodiscard]] double mignitude() const { return std::max({0.0, low, -high}); }
  /// A finite member near the middle.
  [[nodiscard]] double middle() const {
    return std::clamp(0.5 * std::max(low, -kLargest) + 0.5 * std::min(high, kLargest), low, high);
  }
  /// An upper bound on the distance from `middle()` to any member.
  [[nodiscard]] double radius() const {
    const double centre = middle();
    return step_up(std::max(centre - low, high - centre));
  }

  friend bool operator==(Interval, Interval) = default;
};

/// The two doubles on either side of pi.
inline constexpr Interval kPi(0x1.921fb54442d18p+1, 0x1.921fb54442d19p+1);

inline Interval hull(Interval a, Interval b) {
  return {std::min(a.low, b.low), std::max(a.high, b.high)};
}
inline Interval intersection(Interval a, Interval b) {
  const Interval both(std::max(a.low, b.low), std::min(a.high, b.high));
  return both.is_empty() ? Interval::empty() : both;
}

namespace detail {
// An upper bound on every exact sum that rounds to `sum`. A sum never underflows, so a computed
// zero is exact. Any other sum gets the underflow margin, since `step_up` of a tiny one may
// underflow.
inline double sum_above(double sum) { return sum == 0 ? sum : above(sum); }

// Zero times anything, even an unbounded end, is exactly zero.
inline double product_above(double a, double b) { return a == 0 || b == 0 ? 0 : above(a * b); }
inline double product_below(double a, double b) { return -product_above(-a, b); }
inline double quotient_above(double a, double b) {
  return a == 0 || std::isinf(b) ? 0 : above(a / b);
}
}  // namespace detail

inline Interval operator-(Interval a) { return {-a.high, -a.low}; }
inline Interval operator+(Interval a, Interval b) {
  return {-detail::sum_above(-a.low - b.low), detail::sum_above(a.high + b.high)};
}
inline Interval operator-(Interval a, Interval b) { return a + -b; }

inline Interval operator*(Interval a, double b) {
  if (b < 0) return {detail::product_below(a.high, b), detail::product_above(a.low, b)};
  return {detail::product_below(a.low, b), detail::product_above(a.high, b)};
}
inline Interval operator*(double a, Interval b) { return b * a; }
inline Interval operator*(Interval a, Interval b) {
  using detail::product_above;
  using detail::product_below;
  if (b.low >= 0) {
    return {product_below(a.low, a.low < 0 ? b.high : b.low),
            product_above(a.high, a.high < 0 ? b.low : b.high)};
  }
  if (b.high <= 0) {
    return {product_below(a.high, a.high < 0 ? b.high : b.low),
            product_above(a.low, a.low < 0 ? b.low : b.high)};
  }
  return {std::min(product_below(a.low, b.high), product_below(a.high, b.low)),
          std::max(product_above(a.low, b.low), product_above(a.high, b.high))};
}

/// Encloses a / b for every non-zero b; empty when b is exactly zero.
inline Interval operator/(Interval a, Interval b) {
  if (b.high <= 0) {
    if (b.low == 0) return Interval::empty();
    a = -a;
    b = -b;
  }
  if (b.low < 0) return a == Interval(0) ? a : Interval::whole();
  const double least = std::abs(b.low);  // Never -0, which would flip an infinite quotient.
  return {-detail::quotient_above(-a.low, a.low < 0 ? least : b.high),
          detail::quotient_above(a.high, a.high < 0 ? b.high : least)};
}

inline Interval& operator+=(Interval& a, Interval b) { return a = a + b; }
inline Interval& operator-=(Interval& a, Interval b) { return a = a - b; }
inline Interval& operator*=(Interval& a, Interval b) { return a = a * b; }

/// `a` grown by `margin` at both ends.
inline Interval widened(Interval a, double margin) { return a + Interval(-margin, margin); }

inline Interval abs(Interval a) { return {a.mignitude(), a.magnitude()}; }
inline Interval square(Interval a) {
  const Interval size = abs(a);
  return {std::max(0.0, detail::product_below(size.low, size.low)),
          detail::product_above(size.high, size.high)};
}

}  // namespace rootbox::solver
