#include "distance/bounds/folds.hpp"

#include <algorithm>

#include "distance/bounds/jet_bounds.hpp"

namespace rootbox::solver {
namespace {

// The direction of a primitive's tangent, or of its normal, beside a point.
Vec3 direction_at(const Primitive& primitive, const Vec3& point) {
  if (primitive.is_surface())
    return primitive.global_vector(primitive.elevation(primitive.local(point)).normal);
  if (primitive.kind == Primitive::Kind::line) return primitive.axes[2];
  return cross(primitive.axes[2], point - primitive.origin);
}

// Adds the range of the patch's own tangent or normal along that direction. The cell is halved
// while its range holds zero.
void add_orientations(JetBounds& bounds, const Square& cell, const Primitive& primitive,
                      Interval& orientations) {
  constexpr double kSmallestCell = 1.0 / 32;
  if (orientations.contains(0)) return;
  bounds.cut(cell);
  const auto& [along_u, along_v] = bounds.boxes().first;
  const auto [u, v] = middle(cell);
  const Interval own = dot(primitive.is_surface() ? cross(along_u, along_v) : along_u,
                           box_of(direction_at(primitive, bounds.patch().point(u, v))));
  if (!own.contains(0) || std::max(cell[0].width(), cell[1].width()) <= kSmallestCell) {
    orientations = hull(orientations, own);
    return;
  }
  for (const Square& half : halves_of(cell))
    add_orientations(bounds, half, primitive, orientations);
}

}  // namespace

bool has_no_fold(std::span<const Patch* const> patches, const Primitive& primitive) {
  JetBounds bounds;
  Interval orientations = Interval::empty();
  return std::ranges::all_of(patches, [&](const Patch* patch) {
    bounds.reset(*patch);
    add_orientations(bounds, whole_square(*patch), primitive, orientations);
    return orientations.low > 0 || orientations.high < 0;
  });
}

}  // namespace rootbox::solver
