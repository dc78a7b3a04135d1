// Tests that rule out ray traps by the law of reflection. They need no derivative of a leg's
// length, so they work however short a leg is: where two mirrors meet, and where a ray hits one
// mirror twice in a row.
#pragma once

#include <optional>
#include <span>

#include "distance/bounds/chain.hpp"

namespace rootbox::solver {

/// A patch of a mirror, or of an operand of `extrema`.
struct OrientedPatch {
  TrimmedPatch trimmed;
  /// Patches with the same sheet and a common corner are smooth parts of one mirror.
  std::size_t sheet = 0;
  /// Whether the normal is turned round, to agree with those of its neighbours.
  bool is_reversed = false;
  /// For a curve: the normal of the plane that all mirrors lie in.
  Vec3 plane;
};

/// Holds the patch's unit normals on the cell to which `bounds` has been cut.
Box3 normals_of(const OrientedPatch& oriented, JetBounds& bounds);

/// False: no ray from `from` to a point of `at` with one of these normals is reflected to `to`.
bool may_reflect(const Box3& from, const Box3& at, const Box3& normals, const Box3& to);

/// False: the loop's cells hold no closed path of real reflections whose legs are at least
/// `shortest`.
bool may_trap(Chain& loop, std::span<const OrientedPatch* const> patches, double shortest);

/// For a sample at which the gradient is zero: whether the path turns at each mirror, and does not
/// pass through it.
bool is_trap(const Chain& loop, const Sample& sample, double shortest);

}  // namespace rootbox::solver
