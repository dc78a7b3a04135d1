// Substitution of formulas for the unknowns of other formulas.
#pragma once

#include <functional>
#include <vector>

#include "expression/statement.hpp"

namespace rootbox::solver {

/// Copies the formulas at `roots`, with `replace(node)` in place of each unknown. Subexpressions
/// that become constant are folded; an undefined one throws Error. The replacements may belong to
/// `graph` or to another graph.
std::vector<Expression> substitute(const Graph& graph, const std::vector<Index>& roots,
                                   const std::function<Expression(Index)>& replace);

/// The node's operation on these arguments. It must not be an unknown.
Expression apply_node(const Graph::Node& node, const Expression& x, const Expression& y);

/// Encloses the formulas at `roots` on a box of the statement's unknowns. Throws Error if one is
/// undefined there.
std::vector<Interval> values_at(const Statement& statement, const Indices& roots, const Box& box);

}  // namespace rootbox::solver
