#pragma once

#include "sketch/model/constraint_system.hpp"

namespace rootbox::solver {

/// Groups, out of these rising ones, whose turns go round a cycle and cannot add up to half turns.
/// That proves a conflict, which subdivision would have to refute at every combination of lengths.
std::optional<Indices> impossible_cycle(const ConstraintSystem& constraints,
                                        std::span<const Index> groups);

}  // namespace rootbox::solver
