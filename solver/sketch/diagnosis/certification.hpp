#pragma once

#include "sketch/model/constraint_system.hpp"

namespace rootbox::solver {

/// True only if it is proved that these equations, as many as their unknowns, have exactly one
/// solution in a box round x that is about as small as x's error.
///
/// It is Krawczyk's test (certify/krawczyk.hpp), first block by block with boxes as inputs. Along a
/// chain those boxes grow exponentially, so then all blocks are tested as one, in quadratic time.
bool has_solution_near(const ConstraintSystem& constraints, std::span<const Index> equations,
                       const Point& x);

}  // namespace rootbox::solver
