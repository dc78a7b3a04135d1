// Reads Minibex, IBEX's language for systems: the declarations and constraints of a whole file, or
// a list of constraints alone. FormulaReader reads the expressions in them.
#include <algorithm>
#include <cstdint>
#include <string>

#include "format/formats.hpp"
#include "format/formula_reader.hpp"

namespace rootbox::solver {
namespace {

// A list of constraints has no declarations and no abbreviations, and may leave out "= 0".
enum class Input : std::uint8_t { file, constraint_list };

class MinibexReader {
 public:
  MinibexReader(std::string_view text, Statement& statement, Input input)
      : tokens_(text),
        formulas_(tokens_, input == Input::file ? FormulaReader::Signs::take_products
                                                : FormulaReader::Signs::take_powers),
        statement_(statement),
        input_(input) {
    formulas_.use_functions_of(statement);
  }

  void read_file() {
    if (tokens_.accept("constants")) read_declarations([&] { read_constant(); });
    read_functions();
    if (!tokens_.accept("variables"))
      tokens_.fail_expecting("'constants', 'function' or 'variables'");
    read_declarations([&] { read_variable(); });
    read_functions();
    if (tokens_.is_at("minimize")) tokens_.fail(tokens_.peek(), "optimisation is not supported");
    tokens_.expect("constraints");
    read_constraints();
    tokens_.expect("end");
    expect_nothing_more();
  }

  void read_constraint_list() {
    for (const Unknown& unknown : statement_.unknowns) {
      if (statement_.functions.contains(unknown.name))
        throw Error(unknown.name + " names both an unknown and a geometry");
      formulas_.define(unknown.name,
                       Value::scalar(ExpressionAccess::make(statement_.graph, unknown.node)));
    }
    read_constraints();
    expect_nothing_more();
  }

 private:
  [[nodiscard]] bool is_at_any(std::initializer_list<std::string_view> words) const {
    return std::ranges::any_of(words, [&](std::string_view word) { return tokens_.is_at(word); });
  }
  [[nodiscard]] bool is_at_relation() const { return is_at_any({"=", "<=", ">=", "<", ">", "in"}); }
  [[nodiscard]] bool is_at_end() const { return tokens_.peek().kind == Token::Kind::end; }
  void expect_nothing_more() const {
    if (!is_at_end()) tokens_.fail_expecting("the end of the text");
  }

  template <class Read>
  void read_declarations(Read read) {
    while (!is_at_any({"variables", "function", "minimize", "constraints"})) {
      formulas_.at(tokens_.peek(), read);
      if (!tokens_.accept(",")) tokens_.expect(";");
    }
  }

  void read_functions() {
    while (tokens_.accept("function"))
      formulas_.at(tokens_.peek(), [&] { formulas_.define_function(statement_.graph); });
  }

  void read_constant() {
    tokens_.accept("*");  // IBEX's mark of a constant that a program may change.
    const std::string_view name = formulas_.new_name();
    const Value shape = formulas_.dimensions();
    if (!tokens_.accept("in")) tokens_.expect("=");
    formulas_.define(name, formulas_.expression().broadcast(shape.rows, shape.columns));
  }

  void read_variable() {
    const std::string_view name = formulas_.new_name();
    const bool is_array = tokens_.is_at("[");
    const Value shape = formulas_.dimensions();
    Value value =
        (tokens_.accept("in") ? formulas_.expression() : Value::scalar({-kInfinity, kInfinity}))
            .broadcast(shape.rows, shape.columns);
    for (std::size_t k = 0; k < value.entries.size(); ++k) {
      std::string full(name);
      if (is_array) {
        full += "(" + std::to_string(k / value.columns + 1);
        full += value.columns > 1 ? "," + std::to_string(k % value.columns + 1) + ")" : ")";
      }
      const auto [low, high] = value.entries[k].ends();
      value.entries[k] = statement_.add_unknown(full, low, high);
    }
    formulas_.define(name, std::move(value));
  }

  void read_constraints() {
    while (!tokens_.is_at("end") && !is_at_end()) {
      if (tokens_.accept(";")) continue;
      formulas_.at(tokens_.peek(), [&] {
        if (tokens_.accept("for")) return read_loop();
        read_constraint();
        if (!tokens_.is_at("end") && !is_at_end()) tokens_.expect(";");
      });
    }
  }

  void read_loop() {
    const auto skip = [&] {
      for (int depth = 0; !is_at_end() && (depth > 0 || !tokens_.is_at("end")); tokens_.take()) {
        depth += (tokens_.is_at("for") ? 1 : 0) - (tokens_.is_at("end") ? 1 : 0);
      }
    };
    formulas_.repeat(";", [&] { read_constraints(); }, skip);
    tokens_.expect("end");
  }

  // Whether the next bracket encloses a whole constraint, which is so if no operator or relation
  // follows the closing bracket.
  bool is_at_bracketed_constraint() {
    const std::size_t start = tokens_.position();
    int depth = 0;
    do {
      depth += (tokens_.is_at("(") ? 1 : 0) - (tokens_.is_at(")") ? 1 : 0);
      tokens_.take();
    } while (depth > 0 && !is_at_end());
    const bool is_whole = is_at_any({";", ")", "end"});
    tokens_.seek(start);
    return is_whole;
  }

  void read_constraint() {
    const FormulaReader::Nesting nesting(formulas_);
    const Token& first = tokens_.peek();
    if (tokens_.is_at("(") && is_at_bracketed_constraint()) {
      tokens_.take();
      read_constraint();
      tokens_.expect(")");
    } else if (first.text == "integer" && !formulas_.is_known(first.text)) {
      tokens_.take();
      const Expression x = formulas_.expression().entry().formula();
      statement_.add(ceil(x) <= floor(x));
    } else if (input_ == Input::file && first.kind == Token::Kind::name &&
               tokens_.peek(1).text == "=" && !formulas_.is_known(first.text)) {
      refuse_misspelling();
      tokens_.seek(tokens_.position() + 2);
      formulas_.define(first.text, formulas_.expression());
    } else {
      read_relation(formulas_.expression());
    }
  }

  // Refuses "Y = x" where y is an unknown. Such a typing error would define an abbreviation Y, and
  // silently lose the equation.
  void refuse_misspelling() const {
    for (const Unknown& unknown : statement_.unknowns) {
      if (tokens_.is_at(unknown.name))
        tokens_.fail_expecting("'" + unknown.name +
                               "', or a name that differs from it in more than its case");
    }
  }

  // As in IBEX, a strict inequality is read as the closed one.
  void read_relation(const Value& left) {
    if (!is_at_relation() && input_ == Input::file)
      tokens_.fail_expecting("an operator, '=', '<=' or '>='");
    const std::string_view relation = is_at_relation() ? tokens_.take().text : "";
    const Value right = (relation.empty() ? Value::scalar({}) : formulas_.expression())
                            .broadcast(left.rows, left.columns);
    for (std::size_t k = 0; k < left.entries.size(); ++k) {
      const Expression x = left.entries[k].formula();
      if (relation.size() == 2 && relation[1] != '=') {  // The keyword "in", in any case.
        const auto [low, high] = right.entries[k].ends();
        if (low.low > -kInfinity) statement_.add(x >= constant(low));
        if (high.high < kInfinity) statement_.add(x <= constant(high));
      } else if (relation.starts_with('<')) {
        statement_.add(x <= right.entries[k].formula());
      } else if (relation.starts_with('>')) {
        statement_.add(x >= right.entries[k].formula());
      } else {
        statement_.add(x == right.entries[k].formula());
      }
    }
  }

  Tokens tokens_;
  FormulaReader formulas_;
  Statement& statement_;
  Input input_;
};

}  // namespace

void read_minibex(std::string_view text, Statement& statement) {
  MinibexReader(text, statement, Input::file).read_file();
}

void read_constraints(std::string_view text, Statement& statement) {
  MinibexReader(text, statement, Input::constraint_list).read_constraint_list();
}

}  // namespace rootbox::solver
