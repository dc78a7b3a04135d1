// Fits a spline to arcs of the section of two patches, and proves its distance from them.
//
// A curve c(t) in space is interpolated together with its parameters p(t) on each patch. Then
// patch(p(t)) - c(t) is a rational function of known degree, so its values at Chebyshev nodes bound
// it everywhere. The arcs' gain turns these residuals into a distance from the true curve.
#pragma once

#include <span>
#include <vector>

#include "section/arcs.hpp"
#include "section/interpolation.hpp"

namespace rootbox::solver {

struct FittedBranch {
  std::vector<FitNet> spans;  ///< Each starts where the last ends.
  /// The true curve is within this distance. For a line of tangency that is only an estimate.
  double deviation = 0;
  bool is_tangent = false;
  bool follows_side = false;  ///< Whether some part runs along a side of a cell.
};

/// Appends spans for arcs that follow each other on one pair of patches, and are all of one kind.
/// They are within `goal` of the curve unless rounding errors forbid that.
void fit_arcs(std::span<const SectionArc> arcs, double goal, FittedBranch& branch);

}  // namespace rootbox::solver
