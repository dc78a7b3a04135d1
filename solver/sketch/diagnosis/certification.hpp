// Proves that a well-constrained system has an exact solution next to an approximate one.
#pragma once

#include "sketch/model/constraint_system.hpp"

namespace rootbox::solver {

/// True only if it is proved that these equations, as many as their unknowns, have exactly one
/// solution in a box round x that is about as small as x's error.
///
/// The proof is Krawczyk's test (certify/krawczyk.hpp), first block by block, with the boxes of
/// earlier blocks as inputs. Along a chain of blocks those boxes grow exponentially. If that fails,
/// all blocks are tested as one, in quadratic time.
bool has_solution_near(const ConstraintSystem& system, std::span<const Index> equations,
                       const Point& x);

}  // namespace rootbox::solver
