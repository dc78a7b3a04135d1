#include "bezier/monotone.hpp"

namespace rootbox::solver {
namespace {

constexpr double kLeastCosine = 0.5;     // Of 60 degrees.
constexpr double kLeastWidth = 0x1p-52;  // A narrower range next to 1 cannot be halved.

// With positive weights, the derivative is a positive combination of the control polygon's sides.
// If all are within 60 degrees of the chord, points that are far apart along the curve are also far
// apart in space.
bool is_monotone(const Patch& curve) {
  const std::span<const Pole> poles = curve.poles();
  const Vec3 chord = poles.back().point() - poles.front().point();
  for (std::size_t i = 1; i < poles.size(); ++i) {
    const Vec3 side = poles[i].point() - poles[i - 1].point();
    // The side and the chord each have the errors of two poles.
    if (!(dot(side, chord) >
          (kLeastCosine * length(side) - 4 * curve.point_error()) * length(chord)))
      return false;
  }
  return true;
}

void split(const Patch& curve, Interval range, double tolerance, std::vector<Interval>& parts) {
  const Patch part = curve.part({range, Interval(0, 1)});
  if (is_monotone(part) || length(widths(part.bounds())) < tolerance + 8 * part.point_error() ||
      range.width() < kLeastWidth) {
    return parts.push_back(range);
  }
  split(curve, {range.low, range.middle()}, tolerance, parts);
  split(curve, {range.middle(), range.high}, tolerance, parts);
}

}  // namespace

std::vector<Interval> monotone_parts(const Patch& curve, double tolerance) {
  std::vector<Interval> parts;
  split(curve, {0, 1}, tolerance, parts);
  return parts;
}

}  // namespace rootbox::solver
