// Vectors in three dimensions, with doubles or intervals as coordinates. Planar geometry has z = 0.
#pragma once

#include <cmath>
#include <cstddef>

#include "interval/interval.hpp"

namespace rootbox::solver {

template <class T>
struct Vector3 {
  T x{};
  T y{};
  T z{};

  const T& operator[](std::size_t axis) const {
    if (axis == 0) return x;
    return axis == 1 ? y : z;
  }
  friend Vector3 operator+(const Vector3& a, const Vector3& b) {
    return {a.x + b.x, a.y + b.y, a.z + b.z};
  }
  friend Vector3 operator-(const Vector3& a, const Vector3& b) {
    return {a.x - b.x, a.y - b.y, a.z - b.z};
  }
  friend Vector3 operator-(const Vector3& a) { return {-a.x, -a.y, -a.z}; }
  friend Vector3 operator*(const T& s, const Vector3& a) { return {s * a.x, s * a.y, s * a.z}; }
  friend Vector3 operator/(const Vector3& a, const T& s) { return {a.x / s, a.y / s, a.z / s}; }
  friend T dot(const Vector3& a, const Vector3& b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
  friend Vector3 cross(const Vector3& a, const Vector3& b) {
    return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
  }
  friend bool operator==(const Vector3&, const Vector3&) = default;
};

using Vec3 = Vector3<double>;
using Box3 = Vector3<Interval>;

inline double length(const Vec3& a) { return std::sqrt(dot(a, a)); }
inline Vec3 abs(const Vec3& a) { return {std::abs(a.x), std::abs(a.y), std::abs(a.z)}; }
inline Vec3 max(const Vec3& a, const Vec3& b) {
  return {std::max(a.x, b.x), std::max(a.y, b.y), std::max(a.z, b.z)};
}

/// Some vector at right angles to `a`; zero only if `a` is.
inline Vec3 perpendicular(const Vec3& a) {
  return std::abs(a.x) > std::abs(a.z) ? Vec3{-a.y, a.x, 0} : Vec3{0, -a.z, a.y};
}

inline constexpr Box3 kEmptyBox{Interval::empty(), Interval::empty(), Interval::empty()};
inline constexpr Box3 kWholeSpace{Interval::whole(), Interval::whole(), Interval::whole()};

inline Box3 box_of(const Vec3& p) { return {p.x, p.y, p.z}; }
inline Vec3 middle(const Box3& b) { return {b.x.middle(), b.y.middle(), b.z.middle()}; }
inline Vec3 radius(const Box3& b) { return {b.x.radius(), b.y.radius(), b.z.radius()}; }
inline Vec3 magnitude(const Box3& b) { return {b.x.magnitude(), b.y.magnitude(), b.z.magnitude()}; }
inline bool is_bounded(const Box3& b) {
  return b.x.is_bounded() && b.y.is_bounded() && b.z.is_bounded();
}
/// An upper bound on the distance from the origin to any point of the box.
inline double farthest(const Box3& b) { return padded(length(magnitude(b))); }
/// Rounded to nearest, so not a bound.
inline Vec3 widths(const Box3& b) { return {b.x.width(), b.y.width(), b.z.width()}; }
inline Box3 hull(const Box3& a, const Box3& b) {
  return {hull(a.x, b.x), hull(a.y, b.y), hull(a.z, b.z)};
}
inline bool meets(const Box3& a, const Box3& b) {
  return a.x.meets(b.x) && a.y.meets(b.y) && a.z.meets(b.z);
}
inline Box3 widened(const Box3& b, double margin) {
  return {widened(b.x, margin), widened(b.y, margin), widened(b.z, margin)};
}

}  // namespace rootbox::solver
