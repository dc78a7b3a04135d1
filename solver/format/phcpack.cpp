// Reads PHCpack's format: a count of polynomials, an optional count of unknowns, and then each
// polynomial up to a semicolon. Whatever follows the last polynomial, such as a title or a list of
// solutions, is ignored.
#include <charconv>
#include <optional>
#include <string>

#include "format/formats.hpp"
#include "format/formula_reader.hpp"

namespace rootbox::solver {
namespace {

constexpr std::string_view kBlanks = " \t\n";

std::optional<std::size_t> leading_count(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of(kBlanks), text.size()));
  std::size_t count = 0;
  if (std::from_chars(text.data(), text.data() + text.size(), count).ec != std::errc())
    return std::nullopt;
  return count;
}

std::string_view polynomials_of(std::string_view text, std::size_t count) {
  std::size_t end = 0;
  for (std::size_t i = 0; i < count; ++i) {
    end = text.find(';', end);
    if (end++ == std::string_view::npos) return text;
  }
  return text.substr(0, end);
}

}  // namespace

bool is_phcpack(std::string_view text) { return leading_count(text).value_or(0) > 0; }

void read_phcpack(std::string_view text, Statement& statement) {
  const std::size_t count = *leading_count(text);
  Tokens tokens(polynomials_of(text, count));
  const std::size_t end_of_line = text.find('\n', tokens.take().offset);
  const Token second = tokens.peek();
  const bool counts_unknowns = second.kind == Token::Kind::number &&
                               tokens.peek(1).offset > end_of_line && second.offset < end_of_line;
  if (counts_unknowns) tokens.take();

  FormulaReader formulas(tokens, FormulaReader::Signs::take_powers);
  formulas.on_unknown_name([&](std::string_view name) {
    if (name == "i" || name == "I") throw Error("complex coefficients are not supported");
    if (tokens.is_at("(")) tokens.fail_expecting("an operator");
    return Value::scalar(statement.add_unknown(std::string(name), -kInfinity, kInfinity));
  });
  for (std::size_t i = 0; i < count; ++i) {
    formulas.at(tokens.peek(),
                [&] { statement.add(formulas.expression().entry().formula() == 0); });
    tokens.expect(";");
  }
  const std::size_t wanted = counts_unknowns ? leading_count(second.text).value_or(0) : count;
  if (statement.unknowns.size() != wanted) {
    tokens.fail({}, "expected " + std::to_string(wanted) + " unknowns, but the polynomials hold " +
                        std::to_string(statement.unknowns.size()));
  }
}

}  // namespace rootbox::solver
