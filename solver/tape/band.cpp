#include "tape/band.hpp"

namespace rootbox::solver {
namespace {

// Bounds g(x) = f(x) - slope (x - origin).
class Residual {
 public:
  Residual(const UnaryFunction& f, double slope, double origin, double touch)
      : f_(f), slope_(slope), origin_(origin), touch_(touch) {}

  [[nodiscard]] Interval at(Interval x, Interval value) const {
    return value - slope_ * (x - origin_);
  }

  // Encloses g on x, given g's values at both `ends`. Where g is neither convex nor concave, x is
  // bisected up to `halvings` times to isolate the inflection.
  [[nodiscard]] Interval over(Interval x, Pair ends, int halvings) const {
    const Interval curvature = f_.second_derivative(x);
    const bool is_convex = curvature.low >= 0;
    const double middle = x.middle();
    if (is_convex || curvature.high <= 0) {
      const Interval both = hull(ends[0], ends[1]);
      const Interval inner = tangent_bound(x, is_convex, both);
      return is_convex ? Interval(inner.low, both.high) : Interval(both.low, inner.high);
    }
    const Interval centre = at(middle, f_.value(middle));
    if (halvings > 0) {
      return hull(over({x.low, middle}, {ends[0], centre}, halvings - 1),
                  over({middle, x.high}, {centre, ends[1]}, halvings - 1));
    }
    // A function differs from its chord by g'' (x - low) (x - high) / 2, and the factor after g''
    // lies between -width^2 / 8 and 0.
    constexpr Interval kSagPerSquaredWidth(-0.125, 0);
    const Interval sag = square(Interval(x.high) - x.low) * kSagPerSquaredWidth;
    return intersection(hull(ends[0], ends[1]) + curvature * sag, at(x, f_.value(x)));
  }

 private:
  // Bounds the minimum of a convex g, which lies above each of its tangents, or likewise the
  // maximum of a concave g. The horizontal tangent gives the best bound, and bisection approaches
  // it.
  [[nodiscard]] Interval tangent_bound(Interval x, bool is_convex, Interval ends) const {
    // Heuristics that trade evaluations of f for a thinner band. Bisection stops once the tangent's
    // tilt costs at most kAcceptedLoss of the band's width.
    constexpr int kMostSteps = 8;
    constexpr double kAcceptedLoss = 0.1;
    Interval bound;
    for (int step = 0; step < kMostSteps; ++step) {
      const double t = step == 0 && x.contains(touch_) ? touch_ : x.middle();
      const Interval value = at(t, f_.value(t));
      const Interval tilt = f_.slope(Interval(t)) - slope_;
      const Interval loss = tilt * (x - t);
      bound = value + loss;
      if (tilt.contains(0) || loss.magnitude() <= kAcceptedLoss * hull(ends, value).width()) break;
      ((tilt.low > 0) == is_convex ? x.high : x.low) = t;  // The extremum lies on the other side.
    }
    return bound;
  }

  const UnaryFunction& f_;
  double slope_;
  double origin_;
  double touch_;  // A guess at where g is stationary.
};

Band band_between(const UnaryFunction& f, Interval x, Pair ends, double slope, double origin,
                  double touch) {
  constexpr int kHalvings = 2;  // A heuristic: more give a thinner band, but evaluate f more often.
  const Residual g(f, slope, origin, touch);
  return {slope, g.over(x, {g.at(x.low, ends[0]), g.at(x.high, ends[1])}, kHalvings)};
}

}  // namespace

Band tangent_band_of(const UnaryFunction& f, Interval x, double touch) {
  const Interval slope = f.slope(Interval(touch));
  if (!slope.is_bounded()) return {0, f.value(x)};
  return band_between(f, x, {f.value(x.low), f.value(x.high)}, slope.middle(), 0, touch);
}

Band thin_band_of(const UnaryFunction& f, Interval x, Interval values, double origin) {
  const Band horizontal{0, values};
  if (!x.is_bounded() || !f.is_smooth(x)) return horizontal;
  const Pair ends{f.value(x.low), f.value(x.high)};
  // On an interval this short relative to its size, rounding error dominates the chord's slope.
  constexpr double kLeastRelativeWidth = 0x1p-20;
  const bool is_short = !(x.width() > kLeastRelativeWidth * x.magnitude()) ||
                        !(values.width() > kLeastRelativeWidth * values.magnitude());
  const double slope = is_short ? f.slope(Interval(x.middle())).middle()
                                : (ends[1].middle() - ends[0].middle()) / x.width();
  if (!std::isfinite(slope)) return horizontal;
  const Band band = band_between(f, x, ends, slope, origin, x.middle());
  return band.offset.width() < values.width() ? band : horizontal;
}

}  // namespace rootbox::solver
