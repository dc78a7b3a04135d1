#include "distance/stationary/singular_point.hpp"

#include <algorithm>
#include <cmath>

#include "simd/kernels.hpp"

namespace rootbox::solver {
namespace {

// The derivative along an axis is a positive combination of the control polygon's sides, unless the
// patch is a rational surface. A side between repeated poles adds nothing to the combination.
bool is_oblique_along(const Chain& pair, Axis axis) {
  const JetBounds& cell = pair.bounds(axis.node);
  const Patch& patch = cell.patch();
  const std::size_t degree = patch.degrees()[axis.side];
  const Interval range = pair.range(axis);
  if (degree < 2 || (range.low > 0 && range.high < 1)) return false;
  if (patch.is_rational() && patch.degrees()[1] > 0) return false;
  const std::size_t stride = axis.side == 0 ? 1 : patch.degrees()[0] + 1;
  const std::size_t next_row = axis.side == 0 ? patch.degrees()[0] + 1 : 1;
  const std::size_t rows = patch.degrees()[1 - axis.side] + 1;
  const auto is_repeated = [&](std::size_t i) {
    for (std::size_t row = 0; row < rows; ++row) {
      const Pole* const pole = &patch.poles()[row * next_row + i * stride];
      if (length(pole[stride].point() - pole->point()) > 4 * patch.point_error()) return false;
    }
    return true;
  };
  std::size_t first = 0;
  std::size_t end = degree;
  while (range.low == 0 && first < end && is_repeated(first)) ++first;
  while (range.high == 1 && first < end && is_repeated(end - 1)) --end;
  if (end - first == degree || first == end) return false;

  const double error = padded(2 * patch.point_error() * farthest(pair.leg(0)));
  Interval products = Interval::empty();
  for (std::size_t row = 0; row < rows; ++row) {
    for (std::size_t i = first; i < end; ++i) {
      const Vec3* const point = &cell.points()[row * next_row + i * stride];
      products = hull(products, widened(pair.leg_along(0, point[stride] - *point), 2 * error));
    }
  }
  return !products.contains(0);
}

// The direction that each tangent at a node must be at right angles to.
Vec3 normal_wanted(const Chain& chain, const Sample& sample, std::size_t node) {
  if (chain.kind() == Chain::Kind::pair) return sample.legs[0];
  const Vec3& in = sample.legs[chain.previous(node)];
  const Vec3& out = sample.legs[node];
  return length(in) * out - length(out) * in;
}

// A short chord stands in for a tangent that has vanished.
bool is_spurious_along(const Chain& chain, const Sample& sample, Axis axis) {
  // A bend in which the speed falls this far within the step is tighter than rounding can show.
  constexpr double kSlowdown = 1e3;
  // The step in the parameter doubles, up to about a tenth of the patch, until the chord is long
  // enough.
  constexpr double kFirstStep = 1e-4;
  constexpr int kMostDoublings = 10;
  // In rounding errors: a chord whose direction is known to six digits.
  constexpr double kShortestChord = 1e6;
  // A chord turns from the tangent by less than this many times the step.
  constexpr double kTurnPerStep = 4;
  const Patch& patch = chain.patch(axis.node);
  const SecondJet<Vec3>& jet = sample.jets[axis.node];
  const double at = sample.at[axis.node][axis.side];
  for (int doublings = 0; doublings <= kMostDoublings; ++doublings) {
    const double step = std::ldexp(kFirstStep, doublings);
    Parameters beside = sample.at[axis.node];
    beside[axis.side] = at < 0.5 ? at + step : at - step;
    const Vec3 chord = jet_at(patch, beside).point - jet.point;
    if (length(chord) < kShortestChord * patch.point_error()) continue;
    const Vec3 normal = normal_wanted(chain, sample, axis.node);
    return kSlowdown * step * length(jet.first[axis.side]) < length(chord) &&
           std::abs(dot(normal, chord)) >
               (kTurnPerStep * step * length(normal) + 16 * chain.noise()) * length(chord);
  }
  return false;
}

}  // namespace

bool is_oblique_at_repeated_pole(const Chain& pair) {
  return std::ranges::any_of(pair.axes(), [&](Axis axis) { return is_oblique_along(pair, axis); });
}

bool is_spurious_zero(const Chain& chain, const Sample& sample) {
  return std::ranges::any_of(chain.axes(),
                             [&](Axis axis) { return is_spurious_along(chain, sample, axis); });
}

}  // namespace rootbox::solver
