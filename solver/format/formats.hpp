// The text formats of systems. Each reader adds to a statement, and throws SyntaxError.
#pragma once

#include <string_view>
#include <utility>
#include <vector>

#include "expression/statement.hpp"

namespace rootbox::solver {

void read_minibex(std::string_view text, Statement& statement);
/// Minibex constraints alone, on the statement's unknowns. A bare formula is to be zero.
void read_constraints(std::string_view text, Statement& statement);

using Names = std::vector<std::pair<std::string_view, Expression>>;

/// Minibex formulas with commas between them, in which these names stand for their values.
std::vector<Expression> read_formulas(std::string_view text, const Names& names);

/// Whether the text begins with a count of polynomials.
bool is_phcpack(std::string_view text);
/// The unknowns come in their order of appearance, with endless domains.
void read_phcpack(std::string_view text, Statement& statement);

}  // namespace rootbox::solver
