// A finite box round all roots of equations whose derivatives vary little, however wide the domain
// is. A regular linear system is the chief case. The bound is statement 2 of certify/krawczyk.hpp.
#pragma once

#include "contract/contractor.hpp"
#include "tape/tape.hpp"

namespace rootbox::solver {

/// Bounds the endless sides of the block's unknowns, if it can. It ignores a box that has none.
AnyContractor root_bound(const Statement& statement, Subsystem block);

}  // namespace rootbox::solver
