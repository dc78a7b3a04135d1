// Symbolic differentiation of a formula, in reverse mode.
#pragma once

#include <map>

#include "expression/graph.hpp"

namespace rootbox::solver {

/// The partial derivative of `f` for each unknown that occurs in f, keyed by the unknown's node.
/// The derivatives are added to f's graph, and are valid where f is smooth.
std::map<Index, Expression> gradient(const Expression& f);

}  // namespace rootbox::solver
