#include "geometry/placement.hpp"

#include <algorithm>
#include <utility>
#include <vector>

#include "interval/elementary.hpp"

namespace rootbox::adapters {

// Most frames follow the coordinate axes, and most points of a profile lie in a coordinate plane.
Box3 Placement::Map::vector(const Box3& v) const {
  std::optional<Box3> sum;
  for (std::size_t i = 0; i < axes.size(); ++i) {
    if (v[i] == Interval(0)) continue;
    const Box3 term = v[i] == Interval(1) ? axes[i] : v[i] * axes[i];
    sum = sum ? *sum + term : term;
  }
  return sum.value_or(Box3{});
}

Patch Placement::patch(Patch local) const {
  if (!map_) return local;
  const auto& [x, y, z] = map_->axes;
  const std::array<Vec3, 3> axes{middle(x), middle(y), middle(z)};
  // These bound how much the map and its rounding stretch a vector.
  const double gain = length(Vec3{farthest(x), farthest(y), farthest(z)});
  const double blur =
      length(radius(x)) + length(radius(y)) + length(radius(z)) + 4 * solver::kRoundoff * gain;
  const Box3 origin = point(box_of(local.origin()));
  std::vector<solver::Pole> poles;
  poles.reserve(local.poles().size());
  Vec3 largest;
  double heaviest = 0;
  for (const solver::Pole& pole : local.poles()) {
    const Vec3 v = pole.weighted();
    poles.push_back(solver::Pole::of(v.x * axes[0] + v.y * axes[1] + v.z * axes[2], pole.weight()));
    largest = max(largest, abs(v));
    heaviest = std::max(heaviest, pole.weight());
  }
  const solver::PoleError& error = local.error();
  return {std::move(poles),
          local.degrees(),
          middle(origin),
          {solver::padded(gain * error.weighted + blur * length(largest) +
                          (heaviest + error.weight) * length(radius(origin))),
           error.weight}};
}

Placement Placement::after(const Placement& inner) const {
  if (!map_ || !inner.map_) return map_ ? *this : inner;
  const auto& [x, y, z] = inner.map_->axes;
  return {point(inner.map_->origin), {vector(x), vector(y), vector(z)}};
}

Placement Placement::inverse() const {
  if (!map_) return {};
  const std::array<Box3, 3>& axes = map_->axes;
  const Box3 x = cross(axes[1], axes[2]);
  const Box3 y = cross(axes[2], axes[0]);
  const Box3 z = cross(axes[0], axes[1]);
  const Interval volume = dot(axes[0], x);
  const Interval scale = volume.contains(0) ? Interval::whole() : 1 / volume;
  const Map linear{
      {}, {scale * Box3{x.x, y.x, z.x}, scale * Box3{x.y, y.y, z.y}, scale * Box3{x.z, y.z, z.z}}};
  return {-linear.vector(map_->origin), linear.axes};
}

std::optional<solver::Isometry> Placement::isometry() const {
  if (!map_) return solver::Isometry();
  return solver::Isometry::within(map_->origin, map_->axes);
}

Box3 unit(const Box3& v) { return v / sqrt(square(v.x) + square(v.y) + square(v.z)); }

}  // namespace rootbox::adapters
