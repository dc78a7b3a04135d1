// The rigid motion that best fits a block's drawn inputs to their new values (Horn, 1987). It gives
// continuation its starting point.
#pragma once

#include "sketch/model/linearization.hpp"

namespace rootbox::solver {

/// The values of `variables` in `drawing`, after the motion that brings the rows' inputs nearest to
/// their values in x, among the motions that change neither the rows' values nor the rank of their
/// Jacobian. A block at the end of a long arm then sees only the change of its own shape, however
/// far the arm has swung.
std::vector<double> moved_rigidly(const Linearization& rows, std::span<const Index> variables,
                                  const Point& drawing, const Point& x);

/// The motions under which all of these rows are invariant.
Symmetry symmetry_of(const ConstraintSystem& system, std::span<const Index> rows);

/// Whether the sorted `variables` hold either all coordinates of a point or none, and all their
/// points have the same dimension.
bool has_whole_points(const ConstraintSystem& system, std::span<const Index> variables);

}  // namespace rootbox::solver
