// Rigorous bounds over a polytope by linear programming. A simplex method's failure only makes them
// looser.
#pragma once

#include <cstddef>
#include <span>

#include "limits/budget.hpp"
#include "lp/polytope.hpp"
#include "rootbox/solver.hpp"

namespace rootbox::solver {

/// Throws Error unless this build has the engine.
void validate(LpEngine engine);

/// Shrinks the first `count` sides of the polytope's box towards the polytope's hull, as IBEX's
/// CtcPolytopeHull does: by two linear programs each, until the budget runs out. False: the
/// polytope is proved empty. Throws Error if it is too wide for the engine that was asked for.
bool shrink(Polytope& polytope, std::size_t count, LpEngine engine, Budget& budget);

/// Encloses the objective over the polytope.
Interval range_of(Polytope& polytope, std::span<const Entry<double>> objective);

}  // namespace rootbox::solver
