// Reads a comma-separated list of Minibex formulas.
#include "format/formats.hpp"
#include "format/formula_reader.hpp"

namespace rootbox::solver {

std::vector<Expression> read_formulas(std::string_view text, const Names& names) {
  Tokens tokens(text);
  FormulaReader reader(tokens, FormulaReader::Signs::take_powers);
  for (const auto& [name, value] : names) reader.define(name, Value::scalar(value));
  std::vector<Expression> formulas;
  do {
    reader.at(tokens.peek(), [&] { formulas.push_back(reader.expression().entry().formula()); });
  } while (tokens.accept(","));
  if (tokens.peek().kind != Token::Kind::end) tokens.fail_expecting("an operator or a comma");
  return formulas;
}

}  // namespace rootbox::solver
