#include "geometry/placement.hpp"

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
  std::vector<IntervalPole> poles = local.exact_poles();
  for (IntervalPole& pole : poles) pole.weighted = vector(pole.weighted);
  return Patch::enclosing(point(box_of(local.origin())), poles, local.degrees());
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
