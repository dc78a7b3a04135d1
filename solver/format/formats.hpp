// Readers for systems in Minibex (IBEX's language) and in PHCpack's format. Each reader adds to a
// statement, and throws SyntaxError on bad text.
#pragma once

#include <filesystem>
#include <string_view>
#include <utility>
#include <vector>

#include "expression/statement.hpp"

namespace rootbox::solver {

/// Either format, told by the text. The error of a file names it.
void parse_system(std::string_view text, Statement& statement);
void read_system(const std::filesystem::path& path, Statement& statement);

void read_minibex(std::string_view text, Statement& statement);
/// Reads Minibex constraints without declarations, on the statement's unknowns. A formula f with no
/// relation means f = 0.
void read_constraints(std::string_view text, Statement& statement);

using Names = std::vector<std::pair<std::string_view, Expression>>;

/// Reads comma-separated Minibex formulas, in which each of `names` stands for its expression.
std::vector<Expression> read_formulas(std::string_view text, const Names& names);

/// Whether the text begins with a count of polynomials, as a PHCpack file does.
bool is_phcpack(std::string_view text);
/// The unknowns come in their order of appearance, with unbounded domains.
void read_phcpack(std::string_view text, Statement& statement);

}  // namespace rootbox::solver
