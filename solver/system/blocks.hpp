// The block triangular form of a system (Dulmage and Mendelsohn, 1958), whose blocks can be solved
// in turn.
#pragma once

#include <vector>

#include "tape/tape.hpp"

namespace rootbox::solver {

/// The irreducible blocks of a square system, ordered so that each needs only its own unknowns and
/// those of earlier blocks. An inequality goes with the last block that it touches. A system that
/// is not square, or is structurally singular, is one block.
std::vector<Subsystem> blocks_of(const Statement& statement);

}  // namespace rootbox::solver
