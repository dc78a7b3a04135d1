// The tuned path for the points of a patch that are nearest to one point.
#pragma once

#include <array>
#include <vector>

#include "distance/bounds/chain.hpp"
#include "distance/closest/incumbent.hpp"
#include "distance/closest/squared_distance_form.hpp"
#include "limits/budget.hpp"

namespace rootbox::solver {

struct ProjectionCell {
  Square square;
  std::size_t slot = 0;  ///< Of its coefficients.
  int depth = 0;
};

struct ProjectionWork {
  /// What the tuned path leaves to the general one.
  std::vector<ProjectionCell> cells;
  /// Room for the coefficients of a bicubic, which is never filled in advance, and for larger ones.
  std::array<double, 3700> few;
  std::vector<double> many;
};

/// Does what ClosestPairProblem does for a point and a patch, as far as bounds on the squared
/// distance and proofs of its convexity go. A continuum or a pole is left in `projection.cells`.
void project(const Patch& point, const TrimmedPatch& site, const SquaredDistanceForm& form,
             Incumbent& incumbent, Budget& budget, ProjectionWork& projection);

}  // namespace rootbox::solver
