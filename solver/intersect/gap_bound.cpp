#include "intersect/gap_bound.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "simd/kernels.hpp"

namespace rootbox::solver {
namespace {

// The control points of a Bézier curve in the parameters of b.
using Path = std::span<const Parameters>;

constexpr std::size_t kFitOrder = 6;  // A higher order needs fewer parts, but more nodes on each.
using Quintic = std::array<Parameters, kFitOrder>;

// The quintic through six points at equal steps. Its control points are moved into the unit square,
// which then holds all of it.
Quintic interpolated(const Quintic& points) {
  // Rows 1 and 2 of the inverse of the Bernstein collocation matrix. Rows 4 and 3 mirror them.
  constexpr std::array<std::array<double, kFitOrder>, 2> kInverseBasis{
      {{-308, 1200, -1200, 800, -300, 48}, {269, -1450, 2950, -2300, 925, -154}}};
  constexpr double kDenominator = 240;
  Quintic result = points;
  for (std::size_t row = 0; row < kInverseBasis.size(); ++row) {
    for (std::size_t axis = 0; axis < 2; ++axis) {
      double from_start = 0;
      double from_end = 0;
      for (std::size_t i = 0; i < kFitOrder; ++i) {
        from_start += kInverseBasis[row][i] * points[i][axis];
        from_end += kInverseBasis[row][i] * points[kFitOrder - 1 - i][axis];
      }
      result[1 + row][axis] = std::clamp(from_start / kDenominator, 0.0, 1.0);
      result[kFitOrder - 2 - row][axis] = std::clamp(from_end / kDenominator, 0.0, 1.0);
    }
  }
  return result;
}

Parameters point_of(Path path, double s) {
  Quintic points{};
  std::ranges::copy(path, points.begin());
  for (std::size_t count = path.size(); count-- > 1;) {
    for (std::size_t i = 0; i < count; ++i) {
      for (std::size_t axis = 0; axis < 2; ++axis)
        points[i][axis] += s * (points[i + 1][axis] - points[i][axis]);
    }
  }
  return points[0];
}

// An upper bound on the largest weight over the least, on a part of the patch.
double weight_ratio(const Patch& patch, const Square& part) {
  if (!patch.is_rational()) return 1;
  const Patch cut = patch.part(part);
  const auto [least, most] = std::ranges::minmax(cut.poles(), {}, &Pole::weight);
  return (widened(most.weight(), cut.error().weight) / widened(least.weight(), cut.error().weight))
      .high;
}

class GapProof {
 public:
  GapProof(const Patch& a, const Patch& b, std::span<const FootSample> samples, double bound)
      : a_(a), b_(b), samples_(samples), bound_(bound), error_(gap_error(a, b)) {}

  // Tries a straight, a quintic and a constant path on b, and then bisects the range.
  bool holds_between(const FootSample& from, const FootSample& to) {
    if (parts_left_ == 0) return false;
    --parts_left_;
    const Interval range(from.t, to.t);
    if (holds_along(range, std::array{from.on_b, to.on_b})) return true;
    Quintic feet{from.on_b, {}, {}, {}, {}, to.on_b};
    for (std::size_t i = 1; i + 1 < kFitOrder; ++i)
      feet[i] = foot_at(std::lerp(from.t, to.t, static_cast<double>(i) / (kFitOrder - 1))).on_b;
    // The constant path serves where the foot's parameters jump, as across a pole.
    if (holds_along(range, interpolated(feet)) || holds_along(range, {&from.on_b, 1})) return true;
    const FootSample half = foot_at(range.middle());
    return from.t < half.t && half.t < to.t && gap_at(half.t, half.on_b) <= bound_ &&
           holds_between(from, half) && holds_between(half, to);
  }

 private:
  [[nodiscard]] double gap_at(double t, const Parameters& on_b) const {
    return length(point_at(a_, {t, 0}) - point_at(b_, on_b));
  }

  // Next to a pole one neighbour's parameters may be a useless start, so both are tried.
  [[nodiscard]] FootSample foot_at(double t) const {
    const auto after =
        std::ranges::lower_bound(samples_.begin() + 1, samples_.end() - 1, t, {}, &FootSample::t);
    const Vec3 point = point_at(a_, {t, 0});
    const Parameters foot = nearby_foot(b_, point, after[-1].on_b);
    return {t, gap_at(t, foot) <= bound_ ? foot : nearby_foot(b_, point, after->on_b)};
  }

  [[nodiscard]] bool holds_along(Interval range, Path path) const {
    // A polynomial of degree n is at most 1 / cos(pi / 8) times its largest value at 4n nodes.
    constexpr std::size_t kNodesPerDegree = 4;
    constexpr double kOvershoot = 1.083;
    const std::size_t nodes =
        kNodesPerDegree *
        (a_.degrees()[0] + (path.size() - 1) * (b_.degrees()[0] + b_.degrees()[1]));
    double largest = 0;
    // A poor fit shows first in the middle.
    for (std::size_t k = 0; k < nodes; ++k) {
      const double share =
          (static_cast<double>((k + nodes / 2) % nodes) + 0.5) / static_cast<double>(nodes);
      const double s = 0.5 - 0.5 * std::cos(std::numbers::pi * share);
      const double gap = gap_at(std::lerp(range.low, range.high, s), point_of(path, s));
      if (!(gap <= bound_)) return false;
      largest = std::max(largest, gap);
    }
    // The inequality is for the numerator, so the denominator's spread counts too.
    Square reach{Interval::empty(), Interval::empty()};
    for (const Parameters& at : path) reach = {hull(reach[0], at[0]), hull(reach[1], at[1])};
    const double spread = weight_ratio(a_, {range, 0}) * weight_ratio(b_, reach);
    // Each value errs by the evaluation and by the rounding of its parameters, and the stored
    // patches by one more error from the exact ones.
    return padded(kOvershoot * spread * (largest + 2.5 * error_) + error_) <= bound_;
  }

  const Patch& a_;
  const Patch& b_;
  std::span<const FootSample> samples_;
  double bound_;
  double error_;
  // A smooth overlap takes a few dozen parts, and each kink of its feet some dozens more.
  static constexpr std::size_t kMostParts = 4096;
  std::size_t parts_left_ = kMostParts;
};

}  // namespace

double gap_error(const Patch& a, const Patch& b) {
  // The last term covers adding the origins, the difference, and its length.
  return a.point_error() + b.point_error() +
         8 * kRoundoff * (length(a.origin()) + a.size() + b.size());
}

bool is_gap_below(const Patch& a, const Patch& b, std::span<const FootSample> samples,
                  double bound) {
  return GapProof(a, b, samples, bound).holds_between(samples.front(), samples.back());
}

}  // namespace rootbox::solver
