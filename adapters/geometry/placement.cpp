#include "geometry/placement.hpp"

#include "interval/elementary.hpp"

namespace rootbox::adapters {

Patch Placement::patch(Patch local) const {
  if (identity_) return local;
  std::vector<IntervalPole> poles = local.exact_poles();
  for (IntervalPole& pole : poles) pole.weighted = vector(pole.weighted);
  return Patch::enclosing(point(box_of(local.origin())), poles, local.degrees());
}

Placement Placement::after(const Placement& inner) const {
  if (inner.identity_) return *this;
  return {point(inner.origin_),
          {vector(inner.axes_[0]), vector(inner.axes_[1]), vector(inner.axes_[2])}};
}

Placement Placement::inverse() const {
  const Box3 x = cross(axes_[1], axes_[2]);
  const Box3 y = cross(axes_[2], axes_[0]);
  const Box3 z = cross(axes_[0], axes_[1]);
  const Interval volume = dot(axes_[0], x);
  const Interval scale = volume.contains(0) ? Interval::whole() : 1 / volume;
  Placement result(
      {}, {scale * Box3{x.x, y.x, z.x}, scale * Box3{x.y, y.y, z.y}, scale * Box3{x.z, y.z, z.z}});
  result.origin_ = -result.vector(origin_);
  return result;
}

Box3 unit(const Box3& v) { return v / sqrt(square(v.x) + square(v.y) + square(v.z)); }

}  // namespace rootbox::adapters
