// Taylor models of second order in one variable (Makino and Berz, 2003): a function of s in [-1,
// 1], enclosed by a parabola and an error bound. Unlike intervals, they let the terms of a
// constraint cancel along a path on which it holds. Every operation includes its own rounding in
// the bound.
#pragma once

#include <optional>

#include "interval/interval.hpp"

namespace rootbox::solver {

/// Stands for a value within `error` of `centre` + `slope` * s + `curvature` * s^2.
struct TaylorModel {
  double centre = 0;
  double slope = 0;
  double curvature = 0;
  double error = 0;

  /// An upper bound on `error` plus the rounding of a few operations on numbers of this magnitude.
  static double with_rounding(double error, double magnitude) {
    constexpr double kRoundings = 10 * kRoundoff;
    constexpr double kMargin = 1 + 32 * kRoundoff;  // For the rounding of the bound itself.
    constexpr double kLeastError = 1e-70;  // Covers underflow, and its fourth power is normal.
    return (error + kRoundings * magnitude) * kMargin + kLeastError;
  }
  static TaylorModel within(double centre, double error) {
    return {centre, 0, 0, with_rounding(error, std::abs(centre) + error)};
  }
  static TaylorModel of(Interval x) {
    return x.low == x.high ? TaylorModel{x.low} : within((x.low + x.high) / 2, x.width() / 2);
  }

  /// The largest absolute value of the parabola, but for rounding.
  [[nodiscard]] double magnitude() const {
    return std::abs(centre) + std::abs(slope) + std::abs(curvature);
  }
  /// Bounds the distance from `centre`.
  [[nodiscard]] double spread() const {
    return with_rounding(std::abs(slope) + std::abs(curvature) + error, 0);
  }
  [[nodiscard]] Interval range() const {
    const double radius = with_rounding(std::abs(slope) + error, magnitude());
    return {centre + std::min(0.0, curvature) - radius, centre + std::max(0.0, curvature) + radius};
  }
  /// The model less its centre.
  [[nodiscard]] TaylorModel change() const { return {0, slope, curvature, error}; }
  [[nodiscard]] bool is_finite() const { return std::isfinite(magnitude() + error); }
};

inline TaylorModel operator-(const TaylorModel& a) {
  return {-a.centre, -a.slope, -a.curvature, a.error};
}

inline TaylorModel operator+(const TaylorModel& a, const TaylorModel& b) {
  TaylorModel sum{a.centre + b.centre, a.slope + b.slope, a.curvature + b.curvature};
  sum.error = TaylorModel::with_rounding(a.error + b.error, sum.magnitude());
  return sum;
}

inline TaylorModel operator-(const TaylorModel& a, const TaylorModel& b) { return a + -b; }

/// The factor may have been rounded a few times.
inline TaylorModel scaled(double factor, const TaylorModel& a) {
  return {factor * a.centre, factor * a.slope, factor * a.curvature,
          TaylorModel::with_rounding(std::abs(factor) * a.error, std::abs(factor) * a.magnitude())};
}

// s^3 lies within 1/4 of 3 s / 4, and s^4 within 1/8 of s^2 - 1/8, as Chebyshev's polynomials show.
inline TaylorModel operator*(const TaylorModel& a, const TaylorModel& b) {
  const double cubic = (a.slope * b.curvature + a.curvature * b.slope) / 4;
  const double quartic = a.curvature * b.curvature / 8;
  const double first = a.magnitude();
  const double second = b.magnitude();
  return {a.centre * b.centre - quartic, a.centre * b.slope + a.slope * b.centre + 3 * cubic,
          a.centre * b.curvature + a.slope * b.slope + a.curvature * b.centre + 8 * quartic,
          TaylorModel::with_rounding(
              std::abs(cubic) + std::abs(quartic) + a.error * (second + b.error) + b.error * first,
              first * second)};
}

/// Nothing unless x keeps its sign.
inline std::optional<TaylorModel> reciprocal(const TaylorModel& x) {
  // Up to this relative change, the geometric series errs less than the best straight line.
  constexpr double kSeriesRange = 0.3;
  if (const double change = padded(x.spread() / std::abs(x.centre)); change < kSeriesRange) {
    const TaylorModel u = scaled(1 / x.centre, x.change());
    return scaled(1 / x.centre,
                  TaylorModel::within(1, change * change * change / (1 - change)) - u + u * u);
  }
  // 1 / x is convex, so it lies between a secant and the tangent of the same slope.
  const Interval size = abs(x.range());
  if (!(size.low > 0)) return std::nullopt;
  const double steepness = 1 / (size.low * size.high);
  const double most = 1 / size.low + 1 / size.high;
  const double least = 2 * std::sqrt(steepness);
  return TaylorModel::within(std::copysign((most + least) / 2, x.centre),
                             TaylorModel::with_rounding(std::abs(most - least) / 2, most)) -
         scaled(steepness, x);
}

/// A plane vector in polar coordinates.
struct PolarModel {
  TaylorModel length;
  TaylorModel cosine;
  TaylorModel sine;
  TaylorModel turn;  ///< The angle from the vector of the two centres, in radians.
};

/// Nothing unless the vector stays within a right angle of its centre. The vector is split along
/// and across that centre, so the result is tight if only its length changes, by however much. The
/// series in the tangent of the turn alternate, and so their next terms bound their errors.
inline std::optional<PolarModel> polar(const TaylorModel& x, const TaylorModel& y) {
  const double size = std::sqrt(x.centre * x.centre + y.centre * y.centre);
  const double c = x.centre / size;
  const double s = y.centre / size;
  const TaylorModel along = scaled(c, x) + scaled(s, y);
  const TaylorModel across = scaled(c, y) - scaled(s, x);
  const std::optional<TaylorModel> inverse = reciprocal(along);
  if (!inverse || !(along.centre > 0)) return std::nullopt;
  const TaylorModel tangent = across * *inverse;
  const double most = padded(across.range().magnitude() / along.range().low);
  const double fourth = padded(most * most * most * most / 16);
  const double lost = padded(fourth * along.range().high);
  const TaylorModel cosine =
      TaylorModel::within(1 + 3 * fourth, 3 * fourth) - scaled(0.5, tangent * tangent);
  const TaylorModel sine = tangent * cosine;
  return PolarModel{along + scaled(0.5, across * tangent) + TaylorModel::within(-lost, lost),
                    scaled(c, cosine) - scaled(s, sine), scaled(s, cosine) + scaled(c, sine),
                    tangent + TaylorModel::within(0, most * most * most / 3)};
}

}  // namespace rootbox::solver
