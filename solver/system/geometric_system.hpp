// Solves a system whose formulas use curves and surfaces.
//
// Each use becomes the condition that its arguments lie on the trimmed geometry. A closed parameter
// is searched once round from just before its seam, so that a root there is proved and comes once.
#pragma once

#include <functional>

#include "expression/parametric_function.hpp"
#include "rootbox/solver.hpp"

namespace rootbox::solver {

/// Solves a statement with no such uses, with these options.
using PlainSolver = std::function<Solution(const Statement&, const Options&)>;

Solution solve_with_geometry(const Statement& statement, std::span<const FunctionUse> uses,
                             const Options& options, const PlainSolver& solve);

}  // namespace rootbox::solver
