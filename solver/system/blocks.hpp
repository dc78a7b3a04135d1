#pragma once

#include <vector>

#include "tape/tape.hpp"

namespace rootbox::solver {

/// The irreducible blocks of a square system (Dulmage and Mendelsohn), ordered so that each needs
/// only earlier ones' unknowns. An inequality goes with the last block that it touches. Any other
/// system, and one that cannot match each equation to an unknown of its own, is one block.
std::vector<Part> blocks_of(const Statement& statement);

}  // namespace rootbox::solver
