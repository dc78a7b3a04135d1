#include "geometry/piece.hpp"

#include <algorithm>
#include <cmath>

namespace rootbox::adapters {
namespace {

// The relative rounding error of `Span::at`: two library functions at 4 ulps each and five
// roundings, on numbers no larger than the range's ends.
constexpr double kError = 32 * solver::kRoundoff;

}  // namespace

Span Span::part(Interval of_patch) const {
  return {range,
          parametrisation,
          {std::lerp(window.low, window.high, of_patch.low),
           std::lerp(window.low, window.high, of_patch.high)}};
}

Interval Span::window_of(Interval values) const {
  if (!values.meets(covered())) return Interval::empty();
  const auto last_below = [&](double value) {
    constexpr double kUlpOfOne = 0x1p-52;  // Bisection of [0, 1] can always get this far.
    Interval s(0, 1);
    while (s.width() > kUlpOfOne) (at(s.middle()) < value ? s.low : s.high) = s.middle();
    return s.middle();
  };
  if (values.contains(covered())) return {0, 1};
  const auto position = [&](double value) {
    if (value <= at(0)) return 0.0;
    return value >= at(1) ? 1.0 : last_below(value);
  };
  return {position(values.low), position(values.high)};
}

double Span::at(double s) const {
  if (window != Interval(0, 1)) s = std::lerp(window.low, window.high, std::clamp(s, 0.0, 1.0));
  if (s <= 0) return range.low;
  if (s >= 1) return range.high;
  double value = range.low + s * range.width();
  if (parametrisation == Parametrisation::circular) {
    value = range.middle() + 2 * std::atan((2 * s - 1) * std::tan(range.width() / 4));
  } else if (parametrisation == Parametrisation::hyperbolic) {
    value = range.middle() + 2 * std::atanh((2 * s - 1) * std::tanh(range.width() / 4));
  }
  return std::clamp(value, range.low, range.high);
}

Interval Span::over(Interval part) const {
  return widened(Interval(at(part.low), at(part.high)), kError * range.magnitude());
}

Interval Span::over(Interval part, Known known) const {
  // The slope bound below overestimates, which is harmless only over a tiny part.
  constexpr double kTinyRadius = 1e-4;
  constexpr double kWidestAngle = 3;  // Keeps angle / 4 below 0.75, as the slope bound needs.
  const double radius = std::max(known.s - part.low, part.high - known.s);
  const double angle = range.width();
  if (parametrisation != Parametrisation::circular ||
      !(radius < kTinyRadius && part.low > 0 && part.high < 1 && angle < kWidestAngle))
    return over(part);
  // The slope of `at` is at most 4 tan(angle / 4), and tan(x) <= x (1 + x^2 / 2) for x < 0.75.
  const double slope = angle * (1 + angle * angle / 32) * window.width();
  return widened(Interval(known.value),
                 solver::padded(slope * radius + kError * range.magnitude()));
}

}  // namespace rootbox::adapters
