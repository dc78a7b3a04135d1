#include "section/profiles.hpp"

#include <algorithm>
#include <cmath>

namespace rootbox::solver {
namespace {

Vec3 left_of(const Vec3& v) { return {-v.y, v.x, 0}; }

// How far two curves take to part by twice the tolerance, for this difference of curvatures.
double spread_of(double curvature, double tolerance) {
  return 2 * std::sqrt(tolerance / std::abs(curvature));
}

ProfileHits of_lines(const Profile& a, const Profile& b, const Vec3& centre, double lever,
                     double tolerance) {
  const Vec3 start = centre - dot(centre - a.point, a.normal) * a.normal;
  const double height = dot(start - b.point, b.normal);
  const double slope = dot(left_of(a.normal), b.normal);
  if (std::abs(slope) * lever <= tolerance / 2) return {{}, std::abs(height) <= 1.5 * tolerance};
  return {{{start - height / slope * left_of(a.normal), std::abs(slope)}}};
}

ProfileHits of_line_and_circle(const Profile& line, const Profile& circle, double tolerance) {
  const double height = dot(circle.point - line.point, line.normal);
  const Vec3 foot = circle.point - height * line.normal;
  const double gap = std::abs(height) - circle.radius;
  if (gap > tolerance) return {};
  if (gap >= -tolerance)
    return {{{foot + std::copysign(gap / 2, height) * line.normal, 0,
              spread_of(1 / circle.radius, tolerance)}}};
  const double half = std::sqrt(-gap * (std::abs(height) + circle.radius));
  const Vec3 along = half * left_of(line.normal);
  return {{{foot + along, half / circle.radius}, {foot - along, half / circle.radius}}};
}

// `a` is the larger.
ProfileHits of_circles(const Profile& a, const Profile& b, double tolerance) {
  const double apart = length(b.point - a.point);
  const double outer = apart - (a.radius + b.radius);
  const double inner = (a.radius - b.radius) - apart;
  if (apart + a.radius - b.radius <= 2 * tolerance && inner <= tolerance) return {{}, true};
  if (std::max(outer, inner) > tolerance) return {};
  const Vec3 way = (b.point - a.point) / apart;
  if (outer >= -tolerance)
    return {{{a.point + (a.radius + outer / 2) * way, 0,
              spread_of(1 / a.radius + 1 / b.radius, tolerance)}}};
  if (inner >= -tolerance) {
    return {{{a.point + (a.radius - inner / 2) * way, 0,
              std::min(b.radius, spread_of(apart / (a.radius * b.radius), tolerance))}}};
  }
  // Heron's formula, in factors that lose no digits.
  const double half =
      std::sqrt(outer * inner * (apart + a.radius + b.radius) * (apart + a.radius - b.radius)) /
      (2 * apart);
  const Vec3 foot =
      a.point + (apart + (a.radius - b.radius) * (a.radius + b.radius) / apart) / 2 * way;
  const double sine = half * apart / (a.radius * b.radius);
  return {{{foot + half * left_of(way), sine}, {foot - half * left_of(way), sine}}};
}

}  // namespace

ProfileHits intersect(const Profile& a, const Profile& b, const Vec3& centre, double lever,
                      double tolerance) {
  if (b.radius > a.radius) return intersect(b, a, centre, lever, tolerance);
  if (a.is_line()) return of_lines(a, b, centre, lever, tolerance);
  return b.is_line() ? of_line_and_circle(b, a, tolerance) : of_circles(a, b, tolerance);
}

}  // namespace rootbox::solver
