#include "certify/normal_cone.hpp"

#include <algorithm>
#include <numeric>

#include "algebra/matrix.hpp"
#include "limits/interruption.hpp"

namespace rootbox::solver {
namespace {

// A bound on rounding error in n dimensions, relative to a cone's size. A vertex, a height or a
// distance from an axis is computed in fewer than 10 n roundings, each of a number up to n times
// that size, so the bound has ample room.
double rounding_in(std::size_t n) { return 1024 * kRoundoff * static_cast<double>(n * n); }

// Below `kLargestSize` no square overflows. `kLeastSize`, added to each error bound, covers the
// squares that underflow.
constexpr double kLeastSize = 1e-140;
constexpr double kLargestSize = 1e140;

double dot(const Point& a, const Point& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}
double length(const Point& a) { return std::sqrt(dot(a, a)); }

Point plus(Point a, double factor, const Point& b) {
  add_scaled(a, factor, b);
  return a;
}

// Column k of the Householder reflection that takes the first axis to ±`unit`. The columns with k >
// 0 are an orthonormal basis of the complement of `unit`.
Point across(const Point& unit, std::size_t k) {
  Point mirror = unit;
  mirror[0] += std::copysign(1, unit[0]);
  Point column(unit.size());
  column[k] = 1;
  return plus(column, -2 * mirror[k] / dot(mirror, mirror), mirror);
}

}  // namespace

NormalCone NormalCone::along(std::size_t axis, std::size_t dimension) {
  NormalCone cone(dimension);
  cone.axis_[axis] = 1;
  cone.heights_ = 1;
  return cone;
}

NormalCone NormalCone::ball(std::size_t dimension, double radius) {
  NormalCone result(dimension);
  result.heights_ = {0, radius};
  return result;
}

double NormalCone::sine() const { return padded(tangent_ / std::sqrt(1 + tangent_ * tangent_)); }

double NormalCone::size() const {
  return heights_.high == 0 ? 0 : padded(heights_.high * std::sqrt(1 + tangent_ * tangent_));
}

NormalCone NormalCone::scaled(Interval factor) const {
  NormalCone result = *this;
  result.heights_ = heights_ * abs(factor);
  if (!result.is_cone()) return ball(axis_.size(), (size() * abs(factor)).high);
  if (factor.high < 0) std::ranges::transform(axis_, result.axis_.begin(), std::negate<>());
  return result;
}

std::vector<Point> NormalCone::vertices() const {
  const std::size_t n = axis_.size();
  const Point origin(n);
  std::vector<Point> result;
  if (!is_cone()) {
    for (std::size_t k = 0; k < 2 * n; ++k) {
      result.push_back(origin);
      result.back()[k / 2] =
          (k % 2 == 0 ? 1 : -1) * heights_.high * std::sqrt(static_cast<double>(n));
    }
    return result;
  }
  const double spread = tangent_ * std::sqrt(static_cast<double>(n - 1));
  for (const double height : {heights_.low, heights_.high}) {
    const Point centre = plus(origin, height, axis_);
    if (spread == 0) result.push_back(centre);
    for (std::size_t k = 1; k < n && spread > 0; ++k) {
      const Point side = across(axis_, k);
      for (const double sign : {-1, 1})
        result.push_back(plus(centre, sign * height * spread, side));
    }
  }
  return result;
}

NormalCone NormalCone::around(std::span<const Point> points, double error) {
  // A wider cone is nearly a half-space, and its bounding polytope is far larger than the ball.
  constexpr double kWidestTangent = 1e3;
  // If the directions nearly cancel, their sum gives no usable axis.
  constexpr double kShortestAxis = 1e-3;
  NormalCone cone(points[0].size());
  double farthest = 0;
  for (const Point& point : points) {
    farthest = std::max(farthest, length(point));
    add_scaled(cone.axis_, 1 / (length(point) + error), point);
  }
  NormalCone fallback = ball(cone.axis_.size(), padded(farthest + error));
  const double norm = length(cone.axis_);
  if (!(norm > kShortestAxis)) return fallback;
  for (double& x : cone.axis_) x /= norm;
  cone.heights_ = Interval::empty();
  for (const Point& point : points) {
    const double height = dot(point, cone.axis_);
    const Interval heights = widened(height, error);
    if (heights.low <= 0) return fallback;
    cone.heights_ = hull(cone.heights_, heights);
    cone.tangent_ = std::max(
        cone.tangent_, padded((length(plus(point, -height, cone.axis_)) + error) / heights.low));
  }
  return cone.tangent_ < kWidestTangent ? cone : fallback;
}

NormalCone operator+(const NormalCone& a, const NormalCone& b) {
  if (a.size() == 0 || b.size() == 0) return a.size() == 0 ? b : a;
  const std::size_t n = a.axis_.size();
  const double size = a.size() + b.size();
  if (!(size < kLargestSize) || (!a.is_cone() && !b.is_cone()))
    return NormalCone::ball(n, padded(size));
  const std::vector<Point> others = b.vertices();
  std::vector<Point> sums;
  for (const Point& one : a.vertices()) {
    constexpr std::size_t kWorkPerCoordinate = 10;
    interruption_point(kWorkPerCoordinate * n * others.size());
    for (const Point& other : others) sums.push_back(plus(one, 1, other));
  }
  return NormalCone::around(sums, rounding_in(n) * size + kLeastSize);
}

// A unit vector d in every tangent cone has |V d| <= sines, where V's rows are the axes. With any
// Y, d = Y (V d) + (I - Y V) d, which is impossible if the two parts' lengths sum to less than 1.
bool have_one_root_at_most(std::span<const NormalCone> cones) {
  const std::size_t n = cones.size();
  if (!std::ranges::all_of(cones, &NormalCone::is_cone)) return false;
  SparseLines<double> columns(n);
  for (std::uint32_t i = 0; i < n; ++i) {
    for (std::size_t j = 0; j < n; ++j) columns[j].push_back({i, cones[i].axis()[j]});
  }
  Matrix inverse;
  if (!invert(columns, n, inverse)) return false;
  Point extent(n);
  double defect = 0;
  for (std::size_t i = 0; i < n; ++i) {
    for (std::size_t j = 0; j < n; ++j) {
      extent[i] += std::abs(inverse(i, j)) * (cones[j].sine() + rounding_in(n));
      Interval entry = i == j ? -1 : 0;
      for (std::size_t k = 0; k < n; ++k) entry += inverse(i, k) * Interval(cones[k].axis()[j]);
      defect += entry.magnitude();
    }
  }
  return padded(length(extent) + defect) < 1;
}

}  // namespace rootbox::solver
