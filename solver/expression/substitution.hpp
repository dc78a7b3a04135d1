// Copies of formulas in which other formulas stand for the unknowns.
#pragma once

#include <functional>
#include <vector>

#include "expression/graph.hpp"

namespace rootbox::solver {

/// The formulas at `roots`, with `replace(node)` for each unknown. What becomes constant is folded,
/// and throws Error if it is undefined. The replacements may belong to `graph` or to another.
std::vector<Expression> substitute(const Graph& graph, const std::vector<Index>& roots,
                                   const std::function<Expression(Index)>& replace);

}  // namespace rootbox::solver
