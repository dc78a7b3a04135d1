#pragma once

#include "sketch/model/linearization.hpp"

namespace rootbox::solver {

/// The values of `rows.involved()` in `drawing`, moved as one body so that its inputs come nearest
/// to theirs in x, by a motion that the rows do not feel. A block at the end of a long arm then
/// sees only the change of its own shape, however far the arm has swung.
std::vector<double> moved_rigidly(const Linearization& rows, const Point& drawing, const Point& x);

/// The least symmetry of these rows.
Symmetry symmetry_of(const ConstraintSystem& constraints, std::span<const Index> rows);

/// Whether each coordinate in the rising list has the rest of its point there, and all points lie
/// in one space.
bool has_whole_points(const ConstraintSystem& constraints, std::span<const Index> variables);

}  // namespace rootbox::solver
