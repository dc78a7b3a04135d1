#include "spatial/oriented_box.hpp"

#include <algorithm>
#include <cmath>

namespace rootbox::solver {

std::array<Vec3, 2> half_chords(std::span<const Vec3> points, Degrees degrees) {
  const Vec3 diagonal = points.back() - points.front();
  const Vec3 other = points[degrees[0]] - points[points.size() - 1 - degrees[0]];
  return {0.25 * (diagonal + other), 0.25 * (diagonal - other)};
}

OrientedBox OrientedBox::around(std::span<const Vec3> points, Degrees degrees) {
  OrientedBox box{0.5 * (points.front() + points.back()), half_chords(points, degrees)};
  const auto place = [](std::size_t i, std::size_t degree) {
    return degree == 0 ? 0 : 2 * static_cast<double>(i) / static_cast<double>(degree) - 1;
  };
  double squared = 0;
  for (std::size_t j = 0, k = 0; j <= degrees[1]; ++j) {
    for (std::size_t i = 0; i <= degrees[0]; ++i, ++k) {
      const Vec3 stray = points[k] - (box.centre + place(i, degrees[0]) * box.along[0] +
                                      place(j, degrees[1]) * box.along[1]);
      squared = std::max(squared, dot(stray, stray));
    }
  }
  box.margin = std::sqrt(squared);
  return box;
}

Vec3 OrientedBox::across(const Vec3& v) const {
  const Vec3 normal = cross(along[0], along[1]);
  return dot(normal, normal) > 0 ? normal : cross(chord(), cross(v, chord()));
}

bool OrientedBox::may_meet(const OrientedBox& other) const {
  const Vec3 apart = other.centre - centre;
  const std::array sides{along[0], along[1], other.along[0], other.along[1]};
  const auto separates = [&](const Vec3& axis) {
    double reach = (margin + other.margin) * length(axis);
    for (const Vec3& side : sides) reach += std::abs(dot(side, axis));
    return std::abs(dot(apart, axis)) > reach;
  };
  if (separates(apart)) return false;
  for (std::size_t i = 0; i < sides.size(); ++i) {
    if (sides[i] == Vec3{}) continue;
    if (separates(sides[i]) || separates(cross(sides[i], cross(apart, sides[i])))) return false;
    for (std::size_t j = 0; j < i; ++j) {
      if (sides[j] != Vec3{} && separates(cross(sides[i], sides[j]))) return false;
    }
  }
  return true;
}

}  // namespace rootbox::solver
