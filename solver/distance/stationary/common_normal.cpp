#include "distance/stationary/common_normal.hpp"

#include "distance/bounds/separation.hpp"

namespace rootbox::solver {
namespace {

// Let l be the leg, and a and b the tangents. In a frame with x along the first curve, l . a = l .
// b = 0 gives the sum over y and z of l[k] (a[k] b[x] - b[k] a[x]) = 0. The frame is orthonormal
// only up to rounding, which makes each dot product err by a few roundoffs of its factors' lengths.
bool may_join_curves(Chain& pair, const Sample& middle) {
  const Vec3 x = middle.jets[0].first[0] / length(middle.jets[0].first[0]);
  const Vec3 across = cross(x, middle.legs[0]);
  const Vec3 y = cross(across, x) / length(cross(across, x));
  if (!(std::abs(dot(x, y)) < 8 * kRoundoff)) return true;
  const auto slope = [&](std::size_t node, const Vec3& axis) {
    return pair.bounds(node).along(axis).first[0];
  };
  const auto speed = [&](std::size_t node) { return farthest(pair.bounds(node).boxes().first[0]); };
  const std::array along{slope(0, x), slope(1, x)};
  Interval sum =
      widened(Interval(0), 256 * kRoundoff * farthest(pair.leg(0)) * speed(0) * speed(1));
  for (const Vec3& axis : {y, cross(x, y)})
    sum += pair.leg_along(0, axis) * (slope(0, axis) * along[1] - slope(1, axis) * along[0]);
  return sum.contains(0);
}

}  // namespace

bool may_have_common_normal(Chain& pair, std::span<const OrientedPatch* const> patches,
                            const Sample& middle) {
  const auto has_side = [&](std::size_t node, std::size_t side) {
    return pair.bounds(node).patch().degrees()[side] > 0;
  };
  if (!has_side(0, 0) || !has_side(1, 0)) return true;
  if (!has_side(0, 1) && !has_side(1, 1)) return may_join_curves(pair, middle);
  const std::size_t surface = has_side(0, 1) ? 0 : 1;
  const std::size_t other = 1 - surface;
  const Box3 normals = normals_of(*patches[surface], pair.bounds(surface));
  const bool may_be_parallel =
      has_side(other, 1)
          ? holds_zero(cross(normals, normals_of(*patches[other], pair.bounds(other))))
          : dot(normals, pair.bounds(other).boxes().first[0]).contains(0);
  return may_be_parallel || !(separation(pair) > 0);
}

}  // namespace rootbox::solver
