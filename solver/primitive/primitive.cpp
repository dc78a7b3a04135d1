#include "primitive/primitive.hpp"

#include <cmath>
#include <vector>

namespace rootbox::solver {
namespace {

double length_in_plane(double x, double y) { return std::sqrt(x * x + y * y); }

// 1 / x, or 0 where the direction that x would normalise is undefined.
double inverse_or_zero(double x) {
  constexpr double kLeastLength = 1e-140;  // Its square does not underflow.
  return x > kLeastLength ? 1 / x : 0;
}

// The homogeneous control points (x w, y w, w) of a segment or of a circular arc in a plane.
struct PlanarArc {
  std::array<Vec3, 3> poles;
  std::size_t degree = 0;
};

PlanarArc circular_arc(double centre, double radius, Interval angles) {
  const auto pole = [&](double angle, double weight) {
    return Vec3{centre * weight + radius * std::cos(angle), radius * std::sin(angle), weight};
  };
  return {{pole(angles.low, 1), pole(angles.middle(), std::cos(angles.width() / 2)),
           pole(angles.high, 1)},
          2};
}

// With the distance from the axis as x, and the height as y.
PlanarArc meridian_of(const Primitive& primitive, Interval v) {
  if (primitive.kind == Primitive::Kind::circle) return {{Vec3{primitive.major, 0, 1}}, 0};
  if (primitive.is_angle(1)) return circular_arc(primitive.major, primitive.radius, v);
  const auto pole = [&](double at) {
    return Vec3{primitive.major + primitive.radius + at * primitive.sine, at * primitive.cosine, 1};
  };
  return {{pole(v.low), pole(v.high)}, 1};
}

}  // namespace

Elevation Primitive::elevation(const Vec3& local_point) const {
  const auto [x, y, z] = local_point;
  if (kind == Kind::plane) return {z, {0, 0, 1}, 0, z};
  const double from_axis = length_in_plane(x, y);
  const Vec3 outward = inverse_or_zero(from_axis) * Vec3{x, y, 0};
  if (core() == Core::axis) return {from_axis - radius, outward, from_axis, from_axis};
  if (kind == Kind::cone) {
    const double distance = (from_axis - major) * cosine - z * sine;
    return {distance, {cosine * outward.x, cosine * outward.y, -sine}, from_axis, distance};
  }
  const double from_core = length_in_plane(from_axis - major, z);
  return {from_core - radius,
          inverse_or_zero(from_core) * ((from_axis - major) * outward + Vec3{0, 0, z}), from_axis,
          from_core};
}

Parameters Primitive::foot(const Vec3& local_point) const {
  const auto [x, y, z] = local_point;
  if (kind == Kind::point) return {};
  if (kind == Kind::line) return {z, 0};
  if (kind == Kind::plane) return {x, y};
  const double u = std::atan2(y, x);
  if (kind == Kind::circle) return {u, 0};
  if (kind == Kind::cylinder) return {u, z};
  const double outward = length_in_plane(x, y) - major;
  return {u, kind == Kind::cone ? outward * sine + z * cosine : std::atan2(z, outward)};
}

Vec3 Primitive::point(const Parameters& at) const {
  const auto [u, v] = at;
  if (kind == Kind::point) return origin;
  if (kind == Kind::line) return origin + u * axes[2];
  if (kind == Kind::plane) return origin + (u * axes[0] + v * axes[1]);
  const double from_axis = major + (is_angle(1) ? radius * std::cos(v) : radius + v * sine);
  const double height = is_angle(1) ? radius * std::sin(v) : v * cosine;
  return origin + global_vector({from_axis * std::cos(u), from_axis * std::sin(u), height});
}

Vec3 Primitive::normal(const Parameters& at) const {
  if (kind == Kind::plane) return axes[2];
  const auto [u, v] = at;
  const double outward = is_angle(1) ? std::cos(v) : cosine;
  return global_vector(
      {outward * std::cos(u), outward * std::sin(u), is_angle(1) ? std::sin(v) : -sine});
}

Parameters Primitive::speeds(const Elevation& beside) const {
  if (!is_angle(0)) return {1, 1};
  if (kind == Kind::cylinder) return {radius, 1};
  if (kind == Kind::cone) return {std::abs(beside.from_axis - beside.distance * cosine), 1};
  const double outward = (beside.from_axis - major) * inverse_or_zero(beside.from_core);
  return {beside.from_core > 0 ? std::abs(major + radius * outward) : major + radius, radius};
}

Patch Primitive::patch_on(const Square& part) const {
  std::vector<Pole> poles;
  if (!is_angle(0)) {
    const Degrees degrees{kind == Kind::point ? 0U : 1U, kind == Kind::plane ? 1U : 0U};
    const Vec3 first = point({part[0].low, part[1].low});
    for (std::size_t j = 0; j <= degrees[1]; ++j) {
      for (std::size_t i = 0; i <= degrees[0]; ++i) {
        const Parameters corner{i == 0 ? part[0].low : part[0].high,
                                j == 0 ? part[1].low : part[1].high};
        poles.push_back(Pole::of(point(corner) - first, 1));
      }
    }
    return {std::move(poles), degrees, first, {}};
  }
  const PlanarArc meridian = meridian_of(*this, part[1]);
  const PlanarArc turn = circular_arc(0, 1, part[0]);
  poles.reserve(turn.poles.size() * (meridian.degree + 1));
  for (std::size_t j = 0; j <= meridian.degree; ++j) {
    const auto [from_axis, height, weight] = meridian.poles[j];
    for (const Vec3& by : turn.poles)
      poles.push_back(Pole::of(global_vector({from_axis * by.x, from_axis * by.y, height * by.z}),
                               weight * by.z));
  }
  return {std::move(poles), {2, meridian.degree}, origin, {}};
}

}  // namespace rootbox::solver
