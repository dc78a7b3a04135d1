// The preconditioner for intersecting two patches, and linear algebra in up to three unknowns.
#pragma once

#include <array>
#include <cstddef>

#include "interval/vector3.hpp"

namespace rootbox::solver {

/// The columns of a Jacobian: one vector for each unknown, and zeros after them.
using Columns = std::array<Vec3, 3>;

/// Directions onto which to project a map with N unknowns whose Jacobian has these columns.
///
/// Direction k < N is at right angles to the other columns and not against column k: a row of the
/// inverse Jacobian, without the division that fails at a tangency. The other directions separate
/// skew curves, and operands that are parallel. No proof depends on their accuracy.
template <std::size_t N>
std::array<Vec3, 4> separating_directions(const Columns& d) {
  if constexpr (N == 1) {
    const Vec3 side = perpendicular(d[0]);
    return {d[0], side, cross(d[0], side), Vec3{}};
  } else if constexpr (N == 2) {
    constexpr double kLeastSineSquared = 1e-20;  // Below it, the cross product is mostly rounding.
    const double first = dot(d[0], d[0]);
    const double second = dot(d[1], d[1]);
    Vec3 normal = cross(d[0], d[1]);
    if (dot(normal, normal) <= kLeastSineSquared * first * second) {
      normal = perpendicular(first > second ? d[0] : d[1]);
    }
    return {cross(d[1], normal), cross(normal, d[0]), normal, d[0]};
  } else {
    const Vec3 normal = cross(d[1], d[2]);
    const double sign = dot(d[0], normal) < 0 ? -1 : 1;
    return {sign * normal, sign * cross(d[2], d[0]), sign * cross(d[0], d[1]), cross(normal, d[0])};
  }
}

/// The orientation of the columns, as PatchHit::sense stores it.
template <std::size_t N>
Vec3 sense_of(const Columns& d) {
  if constexpr (N == 1) return d[0];
  if constexpr (N == 2) return cross(d[0], d[1]);
  return {dot(d[0], cross(d[1], d[2])) < 0 ? -1.0 : 1.0, 0, 0};
}

/// Solves the first N rows and columns of `m` x = `right` by Cramer's rule.
template <std::size_t N>
std::array<double, N> solve_small(const Columns& m, const Vec3& right) {
  if constexpr (N == 1) {
    return {right.x / m[0].x};
  } else if constexpr (N == 2) {
    const double inverse = 1 / cross(m[0], m[1]).z;
    return {inverse * cross(right, m[1]).z, inverse * cross(m[0], right).z};
  } else {
    const Vec3 normal = cross(m[1], m[2]);
    const Vec3 turned = cross(m[0], right);
    const double inverse = 1 / dot(m[0], normal);
    return {inverse * dot(right, normal), inverse * dot(turned, m[2]),
            -inverse * dot(turned, m[1])};
  }
}

}  // namespace rootbox::solver
