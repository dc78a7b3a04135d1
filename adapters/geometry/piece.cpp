#include "geometry/piece.hpp"

#include <algorithm>
#include <cmath>

namespace rootbox::adapters {

double Span::at(double s) const {
  if (s <= 0) return range.low;
  if (s >= 1) return range.high;
  double value = range.low + s * range.width();
  if (pace == Pace::circular) {
    value = range.middle() + 2 * std::atan((2 * s - 1) * std::tan(range.width() / 4));
  } else if (pace == Pace::hyperbolic) {
    value = range.middle() + 2 * std::atanh((2 * s - 1) * std::tanh(range.width() / 4));
  }
  return std::clamp(value, range.low, range.high);
}

Interval Span::over(Interval part) const {
  // Two library functions at 4 ulps each and five roundings, on numbers no larger than the ends.
  constexpr double kError = 32 * solver::kRoundoff;
  return widened(Interval(at(part.low), at(part.high)), kError * range.magnitude());
}

}  // namespace rootbox::adapters
