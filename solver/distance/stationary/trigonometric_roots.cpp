#include "distance/stationary/trigonometric_roots.hpp"

#include <cmath>
#include <numbers>

namespace rootbox::solver {
namespace {

class RootFinder {
 public:
  explicit RootFinder(const TrigonometricPolynomial& f)
      : f_(f),
        curvature_(padded(std::hypot(f.cosines[0], f.sines[0]) +
                          4 * std::hypot(f.cosines[1], f.sines[1]) + 4 * f.error)) {}

  // False if it cannot decide.
  bool search(Interval part) {
    constexpr double kLeastRadius = 1e-4;
    const double radius = part.radius();
    const auto [value, slope] = at(part.middle());
    const double change = curvature_ * radius + 2 * f_.error;  // Of the slope.
    if (std::abs(value) > padded((std::abs(slope) + change) * radius + f_.error)) return true;
    if (std::abs(slope) > 2 * change) return add_root(part, std::abs(slope) / 2);
    return radius > kLeastRadius && search({part.low, part.middle()}) &&
           search({part.middle(), part.high});
  }

  std::vector<Interval> roots;

 private:
  struct Sample {
    double value;
    double slope;
  };

  [[nodiscard]] Sample at(double t) const {
    const double c = std::cos(t);
    const double s = std::sin(t);
    const double c2 = (c - s) * (c + s);
    const double s2 = 2 * c * s;
    return {f_.cosines[0] * c + f_.sines[0] * s + f_.cosines[1] * c2 + f_.sines[1] * s2,
            f_.sines[0] * c - f_.cosines[0] * s + 2 * (f_.sines[1] * c2 - f_.cosines[1] * s2)};
  }

  // The function is monotone on the part, with at least this slope.
  bool add_root(Interval part, double least_slope) {
    constexpr int kMostSteps = 8;
    const double low = at(part.low).value;
    const double high = at(part.high).value;
    if (!(std::min(std::abs(low), std::abs(high)) > f_.error)) return false;
    if ((low < 0) == (high < 0)) return true;
    double t = std::lerp(part.low, part.high, low / (low - high));
    Sample root = at(t);
    for (int step = 0; step < kMostSteps && std::abs(root.value) > f_.error / 16; ++step) {
      t = std::clamp(t - root.value / root.slope, part.low, part.high);
      root = at(t);
    }
    roots.push_back(widened(Interval(t), padded((std::abs(root.value) + f_.error) / least_slope)));
    return true;
  }

  const TrigonometricPolynomial& f_;
  double curvature_;  // Bounds the second derivative.
};

}  // namespace

std::optional<std::vector<Interval>> simple_roots(const TrigonometricPolynomial& f) {
  constexpr double kStart = 0.1;  // Keeps the cuts off the angles that designers choose.
  RootFinder finder(f);
  if (!finder.search({kStart, kStart + 2 * std::numbers::pi})) return std::nullopt;
  return std::move(finder.roots);
}

}  // namespace rootbox::solver
