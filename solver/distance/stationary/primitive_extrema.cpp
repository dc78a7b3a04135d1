#include "distance/stationary/primitive_extrema.hpp"

#include <algorithm>
#include <cmath>

#include "distance/stationary/trigonometric_roots.hpp"

namespace rootbox::solver {
namespace {

using Core = Primitive::Core;
using Kind = Primitive::Kind;

// A point's error may be this share of the tolerance.
constexpr double kLargestError = 1.0 / 64;
// In tolerances: how far the operands keep from each other, and a foot from an end of its range.
constexpr double kClear = 4;

// A point of each core, joined at right angles to both.
using CoreNormal = std::array<Vec3, 2>;

// A unit tangent along a line of curvature, and that line's curvature vector.
struct Principal {
  Vec3 tangent;
  Vec3 curvature;
};

// Those of a primitive at a point, which lies at the radius from `core` along the unit `outward`.
std::vector<Principal> principals(const Primitive& primitive, const Vec3& core,
                                  const Vec3& outward) {
  const auto& [x, y, axis] = primitive.axes;
  if (primitive.kind == Kind::point) return {};
  if (primitive.kind == Kind::plane) return {{x, {}}, {y, {}}};
  const Vec3 point = core + primitive.radius * outward;
  Principal first{axis, {}};
  if (primitive.kind == Kind::sphere) {
    first = {perpendicular(outward) / length(perpendicular(outward)), -outward / primitive.radius};
  } else if (primitive.core() == Core::circle) {
    const Vec3 from_axis = point - primitive.origin - dot(point - primitive.origin, axis) * axis;
    first = {cross(axis, from_axis) / length(from_axis), -from_axis / dot(from_axis, from_axis)};
  }
  if (!primitive.is_surface()) return {first};
  return {first, {cross(outward, first.tangent), -outward / primitive.radius}};
}

// From the signs of the pivots of the squared distance's Hessian. Empty if one is next to zero.
std::optional<Curvature> curvature_of(const std::array<std::vector<Principal>, 2>& frames,
                                      const Vec3& b_to_a) {
  constexpr double kLeastPivot = 1e-6;  // Of the largest entry met.
  const std::size_t count = frames[0].size();
  const std::size_t size = count + frames[1].size();
  std::array<std::array<double, 4>, 4> h{};
  for (std::size_t i = 0; i < count; ++i) {
    h[i][i] = 1 + dot(b_to_a, frames[0][i].curvature);
    for (std::size_t j = count; j < size; ++j)
      h[i][j] = h[j][i] = -dot(frames[0][i].tangent, frames[1][j - count].tangent);
  }
  for (std::size_t j = count; j < size; ++j)
    h[j][j] = 1 - dot(b_to_a, frames[1][j - count].curvature);
  std::size_t negative = 0;
  double largest = 1;
  for (std::size_t k = 0; k < size; ++k) {
    largest = std::max(largest, std::abs(h[k][k]));
    if (!(std::abs(h[k][k]) > kLeastPivot * largest)) return std::nullopt;
    negative += h[k][k] < 0 ? 1U : 0U;
    for (std::size_t i = k + 1; i < size; ++i) {
      for (std::size_t j = k + 1; j < size; ++j) h[i][j] -= h[i][k] * h[k][j] / h[k][k];
    }
  }
  if (negative == 0) return Curvature::minimum;
  return negative == size ? Curvature::maximum : Curvature::saddle;
}

// Each step returns false if it cannot decide.
class CommonNormals {
 public:
  // The core of `a` is of the same kind as that of `b`, or an earlier one.
  CommonNormals(const Primitive& a, const Primitive& b, double tolerance)
      : operands_{&a, &b}, tolerance_(tolerance) {
    const double extent = length(a.origin) + length(b.origin);
    error_ = a.error_within(extent) + b.error_within(extent);
  }

  bool find() {
    const Primitive& a = *operands_[0];
    const Primitive& b = *operands_[1];
    if (a.core() == Core::axis && b.core() == Core::axis) return between_axes();
    if (a.core() == Core::axis && b.core() == Core::circle) return between_axis_and_circle();
    if (a.core() != Core::point || b.core() == Core::cone) return false;
    const Vec3 local = b.local(a.origin);
    if (b.core() == Core::point)
      return length(local) <= error_ ? add_concentric() : add({a.origin, b.origin}, 1);
    if (b.core() == Core::plane) return add({a.origin, a.origin - local.z * b.axes[2]}, 1);
    if (b.core() == Core::axis) return add({a.origin, b.origin + local.z * b.axes[2]}, 1);
    const double from_axis = std::hypot(local.x, local.y);
    if (!(from_axis > error_ && b.radius < b.major)) return false;
    const Vec3 spoke = b.major / from_axis * b.global_vector({local.x, local.y, 0});
    const double gain = 1 + b.major / from_axis;
    return add({a.origin, b.origin + spoke}, gain) && add({a.origin, b.origin - spoke}, gain);
  }

  std::vector<PrimitiveExtremum>& found() { return found_; }

 private:
  bool between_axes() {
    const Primitive& a = *operands_[0];
    const Primitive& b = *operands_[1];
    const Vec3 normal = cross(a.axes[2], b.axes[2]);
    const double squared_sine = dot(normal, normal);
    if (!(squared_sine > kRoundoff)) return false;
    const Vec3 apart = b.origin - a.origin;
    return add({a.origin + dot(cross(apart, b.axes[2]), normal) / squared_sine * a.axes[2],
                b.origin + dot(cross(apart, a.axes[2]), normal) / squared_sine * b.axes[2]},
               4 / squared_sine);
  }

  // Across the axis, the circle is c + x cos t + y sin t. Half its squared length has the
  // derivative c.y cos t - c.x sin t + x.y cos 2t + (y.y - x.x) / 2 sin 2t.
  bool between_axis_and_circle() {
    const Primitive& a = *operands_[0];
    const Primitive& b = *operands_[1];
    const auto across = [&](const Vec3& v) { return v - dot(v, a.axes[2]) * a.axes[2]; };
    const Vec3 c = across(b.origin - a.origin);
    const Vec3 x = across(b.major * b.axes[0]);
    const Vec3 y = across(b.major * b.axes[1]);
    const double size = 8 * (length(c) + b.major);  // Bounds how the terms enlarge an error.
    const auto roots = simple_roots(
        {{dot(c, y), dot(x, y)}, {-dot(c, x), (dot(y, y) - dot(x, x)) / 2}, size * error_});
    return roots && b.radius < b.major &&
           std::ranges::all_of(
               *roots,
               [&](Interval t) {
                 const Vec3 point = b.origin + b.major * b.global_vector({std::cos(t.middle()),
                                                                          std::sin(t.middle()), 0});
                 return add({point - across(point - a.origin), point},
                            1 + b.major * t.radius() / error_);
               });
  }

  // `gain` bounds how much the construction of the normal has enlarged the errors of the data.
  bool add(const CoreNormal& cores, double gain) {
    const double apart = length(cores[1] - cores[0]);
    const double one = operands_[0]->radius;
    const double other = operands_[1]->radius;
    const bool is_nested =
        apart + one < other - kClear * tolerance_ ||
        (operands_[1]->core() == Core::point && apart + other < one - kClear * tolerance_);
    const bool may_meet = apart < one + other + kClear * tolerance_ &&
                          !(is_nested && operands_[0]->core() == Core::point);
    const double error = gain * error_ * (apart + one + other) / std::max(apart, kUnderflow);
    if (may_meet || !(error < kLargestError * tolerance_)) return false;
    const Vec3 along = (cores[1] - cores[0]) / apart;
    const auto sides = [&](std::size_t i) {
      return operands_[i]->radius > 0 ? std::vector{along, -along} : std::vector{along};
    };
    for (const Vec3& of_a : sides(0)) {
      for (const Vec3& of_b : sides(1)) {
        if (!add_pair(cores, {of_a, of_b})) return false;
      }
    }
    return true;
  }

  bool add_pair(const CoreNormal& cores, const std::array<Vec3, 2>& outward) {
    PrimitiveExtremum pair;
    std::array<std::vector<Principal>, 2> frames;
    for (std::size_t i = 0; i < 2; ++i) {
      pair.points[i] = cores[i] + operands_[i]->radius * outward[i];
      const std::optional<bool> is_on = find_parameters(*operands_[i], pair.points[i], pair.at[i]);
      if (!is_on.value_or(false)) return is_on.has_value();
      frames[i] = principals(*operands_[i], cores[i], outward[i]);
    }
    const std::optional<Curvature> curvature =
        curvature_of(frames, pair.points[0] - pair.points[1]);
    if (!curvature) return false;
    pair.curvature = *curvature;
    pair.distance = length(pair.points[0] - pair.points[1]);
    found_.push_back(pair);
    return true;
  }

  // Whether the point lies within the ranges. Empty next to one of their ends.
  [[nodiscard]] std::optional<bool> find_parameters(const Primitive& primitive, const Vec3& point,
                                                    Parameters& at) const {
    const Vec3 local = primitive.local(point);
    const Parameters foot = primitive.foot(local);
    const Parameters speeds = primitive.speeds(primitive.elevation(local));
    bool is_on = true;
    for (std::size_t j = 0; j < 2; ++j) {
      const Interval range = primitive.ranges[j];
      at[j] = foot[j];
      if (range.width() == 0) continue;
      if (primitive.is_angle(j)) {
        const double least = primitive.is_whole_along(j) && range.width() >= kFullTurn
                                 ? range.low
                                 : range.middle() - kFullTurn / 2;
        at[j] -= kFullTurn * std::floor((at[j] - least) / kFullTurn);
      }
      if (primitive.is_whole_along(j)) continue;
      const double from_end = std::min(std::abs(at[j] - range.low), std::abs(at[j] - range.high));
      if (!(from_end * speeds[j] > kClear * tolerance_)) return std::nullopt;
      is_on = is_on && range.contains(at[j]);
    }
    return is_on;
  }

  // Every line through the centre is a common normal.
  bool add_concentric() {
    const Primitive& a = *operands_[0];
    const Primitive& b = *operands_[1];
    if (!a.is_whole() || !b.is_whole() || !(std::abs(a.radius - b.radius) > kClear * tolerance_) ||
        !(error_ < kLargestError * tolerance_))
      return false;
    for (const double side : {1.0, -1.0}) {
      PrimitiveExtremum family{
          .points = {a.origin + a.radius * a.axes[0], b.origin + side * b.radius * a.axes[0]},
          .distance = std::abs(a.radius - side * b.radius),
          .is_family = true};
      for (std::size_t i = 0; i < 2; ++i) {
        if (!find_parameters(*operands_[i], family.points[i], family.at[i])) return false;
      }
      found_.push_back(family);
      if (a.radius == 0 || b.radius == 0) break;
    }
    return true;
  }

  std::array<const Primitive*, 2> operands_;
  double tolerance_;
  double error_;
  std::vector<PrimitiveExtremum> found_;
};

}  // namespace

std::optional<std::vector<PrimitiveExtremum>> primitive_extrema(const Primitive& a,
                                                                const Primitive& b,
                                                                double tolerance) {
  const bool is_swapped = b.core() < a.core();
  CommonNormals normals(is_swapped ? b : a, is_swapped ? a : b, tolerance);
  if (!normals.find()) return std::nullopt;
  std::vector<PrimitiveExtremum>& found = normals.found();
  for (PrimitiveExtremum& pair : found) {
    if (!is_swapped) break;
    std::swap(pair.at[0], pair.at[1]);
    std::swap(pair.points[0], pair.points[1]);
  }
  std::ranges::stable_sort(found, {}, &PrimitiveExtremum::distance);
  return std::move(found);
}

}  // namespace rootbox::solver
