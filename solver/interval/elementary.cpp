#include "interval/elementary.hpp"

#include <cmath>
#include <cstdlib>

namespace rootbox::solver {
namespace {

constexpr Interval kUnitRange(-1, 1);
constexpr Interval kNonNegative(0, kInfinity);

// An upper bound on the exact result, given the C library's `value`. Four units in the last place
// are at most 8u of the value; two more u cover the rounding of the sum below.
double library_above(double value) {
  const double y = std::max(value, -kLargest);
  return y + (10 * kRoundoff * std::abs(y) + kUnderflow);
}

Interval from_library(double low, double high) {
  return {-library_above(-low), library_above(high)};
}

// Whether x may contain phase + k * period for an integer k.
bool may_contain(Interval x, Interval phase, Interval period) {
  const Interval periods = (x - phase) / period;
  return std::floor(periods.high) >= periods.low;
}

// The range on x of a sinusoid of amplitude 1 that peaks at `peak`, and takes the values a and b at
// the ends of x.
Interval sinusoid_range(Interval x, Interval peak, double a, double b) {
  if (!x.is_bounded()) return kUnitRange;
  Interval range = from_library(std::min(a, b), std::max(a, b));
  if (x.low < x.high) {
    const Interval period(2 * kPi.low, 2 * kPi.high);
    if (may_contain(x, peak, period)) range.high = 1;
    if (may_contain(x, peak + kPi, period)) range.low = -1;
  }
  return intersection(range, kUnitRange);
}

Interval power_of_non_negative(Interval base, unsigned exponent) {
  Interval result = base;
  for (--exponent; exponent > 0; exponent /= 2, base = square(base)) {
    if (exponent % 2 == 1) result *= base;
  }
  return intersection(result, kNonNegative);
}

Interval positive_power(Interval x, unsigned exponent) {
  if (exponent % 2 == 0) return power_of_non_negative(abs(x), exponent);
  const Interval size = power_of_non_negative(abs(x), exponent);
  if (x.low >= 0) return size;
  if (x.high <= 0) return -size;
  return {-power_of_non_negative({0, -x.low}, exponent).high,
          power_of_non_negative({0, x.high}, exponent).high};
}

}  // namespace

Interval pow(Interval x, int exponent) {
  if (exponent == 0) return 1;
  const Interval power = positive_power(x, static_cast<unsigned>(std::llabs(exponent)));
  return exponent > 0 ? power : 1 / power;
}

Interval sqrt(Interval x) {
  if (x.high < 0) return Interval::empty();
  return {step_down(std::sqrt(std::max(x.low, 0.0))), step_up(std::sqrt(x.high))};
}

Interval exp(Interval x) {
  return intersection(from_library(std::exp(x.low), std::exp(x.high)), kNonNegative);
}

Interval log(Interval x) {
  if (x.high <= 0) return Interval::empty();
  return from_library(x.low > 0 ? std::log(x.low) : -kInfinity, std::log(x.high));
}

Interval sin(Interval x) { return sinusoid_range(x, 0.5 * kPi, std::sin(x.low), std::sin(x.high)); }

Interval cos(Interval x) { return sinusoid_range(x, 0, std::cos(x.low), std::cos(x.high)); }

Interval tan(Interval x) {
  if (x.low < x.high && may_contain(x, 0.5 * kPi, kPi)) return Interval::whole();
  return from_library(std::tan(x.low), std::tan(x.high));
}

Interval asin(Interval x) {
  x = intersection(x, kUnitRange);
  return x.is_empty() ? x : from_library(std::asin(x.low), std::asin(x.high));
}

Interval acos(Interval x) {
  x = intersection(x, kUnitRange);
  if (x.is_empty()) return x;
  return intersection(from_library(std::acos(x.high), std::acos(x.low)), kNonNegative);
}

Interval atan(Interval x) { return from_library(std::atan(x.low), std::atan(x.high)); }

Interval sinh(Interval x) { return from_library(std::sinh(x.low), std::sinh(x.high)); }

Interval cosh(Interval x) {
  return intersection(from_library(std::cosh(x.mignitude()), std::cosh(x.magnitude())),
                      {1, kInfinity});
}

Interval tanh(Interval x) {
  return intersection(from_library(std::tanh(x.low), std::tanh(x.high)), kUnitRange);
}

Interval asinh(Interval x) { return from_library(std::asinh(x.low), std::asinh(x.high)); }

Interval acosh(Interval x) {
  if (x.high < 1) return Interval::empty();
  return intersection(from_library(std::acosh(std::max(x.low, 1.0)), std::acosh(x.high)),
                      kNonNegative);
}

Interval atanh(Interval x) {
  if (x.high <= -1 || x.low >= 1) return Interval::empty();
  return from_library(std::atanh(std::max(x.low, -1.0)), std::atanh(std::min(x.high, 1.0)));
}

Interval atan2(Interval y, Interval x) {
  if (y == Interval(0) && x == Interval(0)) return Interval::empty();
  if (x.low <= 0 && y.low < 0 && y.high >= 0) return {-kPi.high, kPi.high};
  // Away from the branch cut, the corners of the box have the extreme angles. Adding 0 turns -0
  // into +0, which std::atan2 would otherwise place below the cut.
  Interval angles = Interval::empty();
  for (const double up : {y.low + 0.0, y.high + 0.0}) {
    for (const double along : {x.low + 0.0, x.high + 0.0})
      angles = hull(angles, std::atan2(up, along));
  }
  return from_library(angles.low, angles.high);
}

}  // namespace rootbox::solver
