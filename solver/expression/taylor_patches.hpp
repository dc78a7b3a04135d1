// Approximates a curve or surface that is given by formulas with Bézier patches of proved error.
//
// Each patch is a Taylor polynomial of order n. Lagrange's remainder is added to the error bound of
// the poles, like a rounding error. The remainder's first and second derivatives are at most 2n and
// 4n(n - 1) times its bound, which is what an error in the poles would give. So the patch bounds
// the formulas' derivatives too.
#pragma once

#include <vector>

#include "bezier/jet.hpp"
#include "expression/taylor_series.hpp"

namespace rootbox::solver {

struct FormulaPatch {
  Square window;  ///< The range of the formulas' parameters that the patch covers.
  Patch patch;
};

/// `formulas` has three results and one or two unknowns, with these bounded ranges. A curve's
/// patches are in order. Throws Error where a formula is undefined, unbounded or discontinuous, and
/// where a surface's formula has no derivative.
std::vector<FormulaPatch> patches_of(const Formulas& formulas, const Square& ranges);

}  // namespace rootbox::solver
