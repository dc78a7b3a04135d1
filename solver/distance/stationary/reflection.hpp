// What the law of reflection rules out. It needs no derivative of a leg, so it works where mirrors
// meet and where a mirror follows itself, and legs may be of any shortness.
#pragma once

#include <optional>
#include <span>

#include "distance/bounds/chain.hpp"

namespace rootbox::solver {

/// A patch of a mirror, or of an operand of `extrema`.
struct OrientedPatch {
  TrimmedPatch site;
  /// Facets with one sheet and a common corner are smooth parts of one mirror.
  std::size_t sheet = 0;
  /// Whether its normal is turned round, to agree with those of its neighbours.
  bool is_reversed = false;
  /// For a curve: the normal of the plane that all mirrors lie in.
  Vec3 plane;
};

/// Holds the unit normals of a facet's cell, which is `bounds`.
Box3 normals_of(const OrientedPatch& facet, JetBounds& bounds);

/// False: no ray from `from` to a point of `at` with one of these normals is reflected to `to`.
bool may_reflect(const Box3& from, const Box3& at, const Box3& normals, const Box3& to);

/// False: the loop's cells hold no closed path of real reflections whose legs are at least
/// `shortest`.
bool may_trap(Chain& loop, std::span<const OrientedPatch* const> facets, double shortest);

/// For a sample at which the gradient is zero: whether the path turns at each mirror, and does not
/// pass through it.
bool is_trap(const Chain& loop, const Sample& sample, double shortest);

}  // namespace rootbox::solver
