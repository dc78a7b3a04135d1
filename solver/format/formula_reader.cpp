#include "format/formula_reader.hpp"

#include <string>
#include <utility>

#include "format/parameters.hpp"

namespace rootbox::solver {

FormulaReader::Nesting::Nesting(FormulaReader& reader) : reader_(reader) {
  constexpr int kDeepest = 400;  // At 2 kB of stack for each level, this fits any thread.
  if (reader.depth_ >= kDeepest)
    reader.tokens_.fail(reader.tokens_.peek(), "this is nested more than 400 deep");
  ++reader.depth_;
}

Value FormulaReader::expression() {
  Value value = term();
  while (tokens_.is_at("+") || tokens_.is_at("-")) {
    const Token& sign = tokens_.take();
    const Value next = term();
    value = at(sign, [&] { return std::move(value) + (sign.text == "+" ? next : -next); });
  }
  return value;
}

Value FormulaReader::term() {
  Value value = power();
  while (tokens_.is_at("*") || tokens_.is_at("/")) {
    const Token& sign = tokens_.take();
    const Value next = power();
    tokens_.charge(value.entries.size() * next.columns - 1);
    value = at(sign, [&] {
      if (sign.text == "*") return value * next;
      for (MatrixEntry& entry : value.entries) entry = entry.formula() / next.entry().formula();
      return std::move(value);
    });
  }
  return value;
}

// As in IBEX, ^ is left-associative.
Value FormulaReader::power() {
  Value value = operand();
  while (tokens_.is_at("^") || tokens_.is_at("'")) {
    const Token& sign = tokens_.take();
    tokens_.charge(value.entries.size() - 1);
    value = at(sign, [&] {
      return sign.text == "'" ? value.transposed() : call_built_in("pow", {value, operand()});
    });
  }
  return value;
}

Value FormulaReader::operand() {
  const Nesting nesting(*this);
  Value value = at(tokens_.peek(), [&] {
    const auto rest = [&] { return signs_ == Signs::take_products ? term() : power(); };
    if (tokens_.accept("+")) return rest();
    if (tokens_.accept("-")) return -rest();
    const Value* known = find(tokens_.peek().text);
    if (known == nullptr) return indexed(primary());
    tokens_.take();
    return indexed(*known);
  });
  tokens_.charge(value.entries.size() - 1);
  return value;
}

// Reads any indices after a value. Round brackets count from 1 and square ones from 0. A single
// index picks a column of a row vector, and a row of any other value.
Value FormulaReader::indexed(const Value& value) {
  const bool counts_from_one = tokens_.accept("(");
  if (!counts_from_one && !tokens_.accept("[")) return value;
  const std::ptrdiff_t origin = counts_from_one ? 1 : 0;
  const Nesting nesting(*this);
  const Slice first = slice(value.rows == 1 ? value.columns : value.rows, origin);
  Slice rows = first;
  Slice columns{0, static_cast<std::ptrdiff_t>(value.columns) - 1};
  if (counts_from_one && tokens_.accept(",")) {
    columns = slice(value.columns, origin);
  } else if (value.rows == 1) {
    rows = {};
    columns = first;
  }
  tokens_.expect(counts_from_one ? ")" : "]");
  return indexed(value.part(rows, columns));
}

Slice FormulaReader::slice(std::size_t size, std::ptrdiff_t origin) {
  if (tokens_.accept(":")) return {0, static_cast<std::ptrdiff_t>(size) - 1};
  const std::ptrdiff_t first = expression().whole_number() - origin;
  return {first, tokens_.accept(":") ? expression().whole_number() - origin : first};
}

Value FormulaReader::primary() {
  if (tokens_.peek().kind == Token::Kind::number)
    return Value::scalar(constant(enclose_number(tokens_.take().text)));
  if (tokens_.peek().kind == Token::Kind::name) return named();
  if (tokens_.accept("(")) return bracketed();
  if (tokens_.accept("[")) return range("]");
  if (tokens_.accept("<")) return range(">");
  tokens_.fail_expecting("a number, a name or '('");
}

Value FormulaReader::named() {
  const std::string_view name = tokens_.take().text;
  if (make_unknown_) return scopes_.front()[name] = make_unknown_(name);
  if (name == "pi") return Value::scalar(Expression::pi());
  if (name == "oo") return Value::scalar({kInfinity, kInfinity});
  if (name == "sum") return sum();
  if (is_built_in(name)) return call_built_in(name, arguments());
  const auto function = functions_.find(name);
  if (function == functions_.end() && geometry_called(name)) return point(name);
  if (function == functions_.end() && name == "implicit") return implicit();
  if (function == functions_.end())
    throw Error("expected a declared name, but found '" + std::string(name) + "'");
  return call(function->second, arguments());
}

// (a), the row (a, b) or the column (a; b).
Value FormulaReader::bracketed() {
  Value value = expression();
  if (tokens_.is_at(",")) {
    value = value.transposed();
    while (tokens_.accept(",")) value.stack(expression().transposed());
    value = value.transposed();
  } else if (!make_unknown_) {
    while (tokens_.accept(";")) value.stack(expression());
  }
  tokens_.expect(")");
  return value;
}

// [low, high] or <centre, radius>.
Value FormulaReader::range(std::string_view closing) {
  const Pair first = expression().entry().ends();
  tokens_.expect(",");
  const Pair second = expression().entry().ends();
  tokens_.expect(closing);
  const Pair ends =
      closing == "]" ? Pair{first[0], second[1]} : Pair{first[0] - second[1], first[1] + second[1]};
  if (!(ends[0].low <= ends[1].high)) throw Error("this range is reversed");
  return Value::scalar({ends[0], ends[1]});
}

Value FormulaReader::sum() {
  tokens_.expect("(");
  std::optional<Value> total;
  const auto skip = [&] {
    for (int depth = 0;
         tokens_.peek().kind != Token::Kind::end && (depth > 0 || !tokens_.is_at(")"));
         tokens_.take()) {
      depth += (tokens_.is_at("(") ? 1 : 0) - (tokens_.is_at(")") ? 1 : 0);
    }
  };
  repeat(",", [&] { total = total ? std::move(*total) + expression() : expression(); }, skip);
  tokens_.expect(")");
  return total.value_or(Value::scalar({}));
}

void FormulaReader::repeat(std::string_view separator, const std::function<void()>& body,
                           const std::function<void()>& skip) {
  const Nesting nesting(*this);
  const std::string_view name = tokens_.expect_name();
  tokens_.expect("=");
  const std::ptrdiff_t first = expression().whole_number();
  tokens_.expect(":");
  const std::ptrdiff_t last = expression().whole_number();
  const std::size_t start = tokens_.position();
  for (std::ptrdiff_t i = first; i <= last; ++i) {
    tokens_.seek(start);
    tokens_.expect(separator);
    scopes_.push_back({{name, Value::scalar(Expression(static_cast<double>(i)))}});
    body();
    scopes_.pop_back();
  }
  if (first > last) skip();
}

std::vector<Value> FormulaReader::arguments() {
  tokens_.expect("(");
  std::vector<Value> values{expression()};
  while (tokens_.accept(",")) values.push_back(expression());
  tokens_.expect(")");
  return values;
}

Value FormulaReader::dimensions() {
  const auto extent = [&] {
    if (!tokens_.accept("[")) return std::size_t{1};
    const std::ptrdiff_t size = expression().whole_number();
    if (size < 1) throw Error("a dimension must be at least 1");
    tokens_.expect("]");
    return static_cast<std::size_t>(size);
  };
  const std::size_t rows = extent();
  Value zeros = Value::scalar({}).broadcast(rows, extent());
  tokens_.charge(zeros.entries.size());
  return zeros;
}

void FormulaReader::define_function(std::shared_ptr<Graph> graph) {
  const std::string_view name = new_name();
  Function function;
  function.graph = std::move(graph);
  tokens_.expect("(");
  do {
    const std::string_view parameter = tokens_.expect_name();
    function.parameters.emplace_back(parameter, dimensions());
  } while (tokens_.accept(","));
  tokens_.expect(")");
  function.body = tokens_.position();
  while (!tokens_.accept("end")) {
    function.uses_diff = function.uses_diff || tokens_.peek().text == "diff";
    if (tokens_.take().kind == Token::Kind::end)
      tokens_.fail_expecting("the 'end' of the function");
  }
  functions_.emplace(name, std::move(function));
}

Value FormulaReader::call(const Function& function, std::vector<Value> given) {
  if (given.size() != function.parameters.size()) {
    throw Error("this function takes " + std::to_string(function.parameters.size()) + " arguments");
  }
  for (std::size_t k = 0; k < given.size(); ++k) {
    const Value& shape = function.parameters[k].second;
    given[k] = given[k].broadcast(shape.rows, shape.columns);
  }
  const std::size_t resume = tokens_.position();
  const std::size_t visible = std::exchange(first_visible_, scopes_.size());
  Value result = function.uses_diff ? read_differentiating_body(function, std::move(given))
                                    : read_body(function, given);
  first_visible_ = visible;
  tokens_.seek(resume);
  return result;
}

Value FormulaReader::read_differentiating_body(const Function& function, std::vector<Value> given) {
  Parameters parameters(function.graph, std::move(given));
  for (;;) {
    try {
      return parameters.substituted(read_body(function, parameters.values()));
    } catch (const ConstantParameters& needed) {
      parameters.make_unknown(needed.entries);
      scopes_.resize(first_visible_);
    }
  }
}

Value FormulaReader::read_body(const Function& function, const std::vector<Value>& parameters) {
  scopes_.emplace_back();
  for (std::size_t k = 0; k < parameters.size(); ++k) {
    tokens_.charge(parameters[k].entries.size());
    define(function.parameters[k].first, parameters[k]);
  }
  for (tokens_.seek(function.body); !tokens_.accept("return"); tokens_.expect(";")) {
    if (tokens_.is_at("end")) tokens_.fail_expecting("'return'");
    const std::string_view name = tokens_.expect_name();
    tokens_.expect("=");
    define(name, expression());
  }
  Value result = expression();
  tokens_.accept(";");
  tokens_.expect("end");
  scopes_.pop_back();
  return result;
}

const Value* FormulaReader::find(std::string_view name) const {
  for (std::size_t k = scopes_.size(); k-- > 0;) {
    if (k != 0 && k < first_visible_) continue;
    if (const auto found = scopes_[k].find(name); found != scopes_[k].end()) return &found->second;
  }
  return nullptr;
}

bool FormulaReader::is_known(std::string_view name) const {
  return find(name) != nullptr || functions_.contains(name) || geometry_called(name) ||
         is_built_in(name) || name == "pi" || name == "oo" || name == "sum";
}

std::string_view FormulaReader::new_name() {
  if (is_known(tokens_.peek().text)) tokens_.fail_expecting("a name that is not in use");
  return tokens_.expect_name();
}

}  // namespace rootbox::solver
