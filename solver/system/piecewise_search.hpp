// Runs a method for polynomials on a system with splines, one cell between knots at a time.
//
// The method finds the roots of each cell. Each is then proved again on the whole system, in a tiny
// box that may straddle a knot, which also applies the trimming and joins a root that two cells
// share.
#pragma once

#include "system/geometric_system.hpp"

namespace rootbox::solver {

/// Whether the method is given the system piece by piece. Throws Error if it must be, and cannot.
bool works_on_polynomials(Method method, const Statement& statement);

Solution solve_piecewise(const Statement& statement, const Options& options,
                         const PlainSolver& solve);

/// Where a derivative jumps at a knot, intervals take it to pass all values in between. So each
/// unresolved root there is solved again on the pieces that meet. It goes if none has a root, and
/// has the status `boundary` if each root of a piece is proved.
void settle_roots_on_knots(const Statement& statement, const Options& options,
                           const PlainSolver& solve, Solution& solution);

}  // namespace rootbox::solver
