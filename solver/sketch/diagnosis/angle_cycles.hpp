// Finds conflicts among angle constraints from the sums of the angles round a cycle.
#pragma once

#include "sketch/model/constraint_system.hpp"

namespace rootbox::solver {

/// A subset of the sorted `groups` whose angle relations form a cycle, and sum to no multiple of
/// 180 degrees for any choice of signs. Such a cycle proves a conflict, which subdivision would
/// have to refute at every combination of lengths.
std::optional<Indices> impossible_cycle(const ConstraintSystem& system,
                                        std::span<const Index> groups);

}  // namespace rootbox::solver
