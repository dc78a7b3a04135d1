// An interval Newton step for a quadratic system whose Jacobian is nearly singular. The Jacobian is
// bordered with its near kernel, which makes it regular (Govaerts, "Numerical Methods for
// Bifurcations of Dynamical Equilibria", 2000).
#pragma once

#include "reduction/near_kernel.hpp"

namespace rootbox::solver {

/// Bounds on the solutions in one part of a search.
struct ReducedCell {
  Box factors;      ///< The first are the unknowns.
  Box coordinates;  ///< The reduced coordinates.
};

/// Encloses reduced coordinate j on a box of the unknowns.
Interval reduced_coordinate(const NearKernel& kernel, std::size_t j, const Box& unknowns);

/// Shrinks a bounded cell, and keeps every solution whose factors and reduced coordinates lie in
/// it. False: there is none. This holds for any `kernel`.
bool bordered_newton_step(const QuadraticSystem& system, const NearKernel& kernel,
                          ReducedCell& cell);

}  // namespace rootbox::solver
