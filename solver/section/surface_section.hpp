// The section of two surfaces that are given as Bézier patches: every branch, as a spline with a
// proved distance from the true curve. "Method" in docs/section.md has the steps.
#pragma once

#include <vector>

#include "primitive/primitive.hpp"
#include "section/branches.hpp"

namespace rootbox::solver {

struct SectionPatch : TrimmedPatch {
  /// Whether no other patch follows this one, along each parameter.
  std::array<bool, 2> is_last{};
};

struct SectionSurface {
  std::vector<SectionPatch> patches;
  /// If the patches lie on a primitive, its level sets exclude cells at any gap.
  const Primitive* primitive = nullptr;
  /// Whether the patches may meet each other at an angle.
  bool has_creases = false;
};

using SurfacePair = std::array<const SectionSurface*, 2>;

struct SurfaceSection {
  /// They may run on past the trimming, and end anywhere outside it.
  std::vector<FittedBranch> branches;
  /// Branch points, isolated touches, and poles on the other surface.
  std::vector<SingularPoint> singular_points;
  /// Points of creases that come within the tolerance.
  std::vector<Vec3> contacts;
  /// The middles of cells in which the surfaces coincide. The outline is not among the branches.
  std::vector<Vec3> shared_points;
  std::vector<Box3> pending;
};

struct SectionTolerances {
  double contact = 0;  ///< Closer surfaces meet.
  double fit = 0;      ///< The branches are within about four times this of the true curves.
};

SurfaceSection section_of(const SurfacePair& surfaces, SectionTolerances tolerances,
                          Budget& budget);

}  // namespace rootbox::solver
