// A curve or surface that is given by formulas, as patches with a proved error.
//
// Each is a Taylor polynomial of order n, and carries Lagrange's remainder as it does its rounding
// errors. The remainder's derivatives are at most 2n and 4n(n - 1) times as large, which is what an
// error in the poles would give. So the patch bounds the formulas' derivatives too.
#pragma once

#include <vector>

#include "bezier/jet.hpp"
#include "expression/taylor_series.hpp"

namespace rootbox::solver {

struct FormulaPatch {
  Square window;  ///< Of the formulas' own parameters.
  Patch patch;
};

/// `formulas` has three results and one or two unknowns, with these bounded ranges. A curve's
/// patches are in order. Throws Error where a formula is undefined, unbounded or jumps, and where
/// that of a surface has no derivative.
std::vector<FormulaPatch> patches_of(const Formulas& formulas, const Square& ranges);

}  // namespace rootbox::solver
