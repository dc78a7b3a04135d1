// Substitution of formulas for the unknowns of other formulas.
#pragma once

#include <functional>
#include <vector>

#include "expression/graph.hpp"

namespace rootbox::solver {

/// Copies the formulas at `roots`, with `replace(node)` in place of each unknown. Subexpressions
/// that become constant are folded; an undefined one throws Error. The replacements may belong to
/// `graph` or to another graph.
std::vector<Expression> substitute(const Graph& graph, const std::vector<Index>& roots,
                                   const std::function<Expression(Index)>& replace);

}  // namespace rootbox::solver
