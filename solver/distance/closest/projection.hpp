// Point projection: the points of a patch that are nearest to a given point, from the Bernstein
// coefficients of the squared distance.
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
  std::size_t slot = 0;  ///< Where the cell's coefficients are stored.
  int depth = 0;
};

/// The buffers of a projection, kept from one patch to the next.
struct ProjectionWork {
  /// A rational bicubic needs 35 slots of two grids, each of 7 by 7 coefficients padded to 52.
  static constexpr std::size_t kFewCoefficients = 3700;

  /// The cells that the projection leaves to ClosestPairProblem.
  std::vector<ProjectionCell> cells;
  /// Holds the coefficients of a patch up to a rational bicubic with no allocation. For speed, the
  /// array is left uninitialised. Larger patches use `many`.
  std::array<double, kFewCoefficients> few;
  std::vector<double> many;
};

/// Does what ClosestPairProblem does for a point and a patch, as far as bounds on the squared
/// distance and proofs of its convexity go. A continuum or a pole is left in `projection.cells`.
void project(const Patch& point, const TrimmedPatch& trimmed, const SquaredDistanceForm& form,
             Incumbent& incumbent, Budget& budget, ProjectionWork& projection);

}  // namespace rootbox::solver
