// A recursive-descent parser for Minibex expressions, which builds their values as it reads.
#pragma once

#include <cstddef>
#include <deque>
#include <functional>
#include <map>
#include <string_view>
#include <vector>

#include "expression/statement.hpp"
#include "format/tokens.hpp"
#include "format/value.hpp"

namespace rootbox::solver {

class FormulaReader {
 public:
  /// What a unary sign applies to. IBEX takes the whole product that follows, and so reads x/-2*3
  /// as x/(-(2*3)). The usual convention takes only the next power.
  enum class Signs : std::uint8_t { take_products, take_powers };

  /// `tokens` must outlive this object.
  FormulaReader(Tokens& tokens, Signs signs) : tokens_(tokens), signs_(signs) {}

  Value expression();
  /// Reads "[rows]", "[rows][columns]" or nothing, and returns zeros of that shape.
  Value dimensions();
  /// Reads what follows the word "function". `graph` contains the system's unknowns.
  void define_function(std::shared_ptr<Graph> graph);

  /// Reads a loop's header, "name = first : last" and `separator`. For each integer of that range,
  /// binds the name, rewinds the tokens to the loop's body, and calls `body`. If the range is
  /// empty, calls `skip` once instead.
  void repeat(std::string_view separator, const std::function<void()>& body,
              const std::function<void()>& skip);

  /// Reads a name that is not yet in use.
  std::string_view new_name();
  [[nodiscard]] bool is_known(std::string_view name) const;
  void define(std::string_view name, Value value) {
    scopes_.back().insert_or_assign(name, std::move(value));
  }
  /// Lets formulas call the statement's curves and surfaces. It must outlive this object.
  void use_functions_of(const Statement& statement) { statement_ = &statement; }
  /// `make` supplies the value of each undeclared name. By default such a name is an error.
  void on_unknown_name(std::function<Value(std::string_view)> make) {
    make_unknown_ = std::move(make);
  }

  /// Calls `work`, and rethrows any Error as a SyntaxError at the position of `token`.
  template <class Work>
  auto at(const Token& token, Work work) {
    try {
      return work();
    } catch (const SyntaxError&) {
      throw;
    } catch (const Error& error) {
      tokens_.fail(token, error.what());
    }
  }

  /// Counts one level of the parser's recursion while in scope, and refuses text that is nested too
  /// deeply.
  class Nesting {
   public:
    explicit Nesting(FormulaReader& reader);
    ~Nesting() { --reader_.depth_; }
    Nesting(const Nesting&) = delete;
    Nesting& operator=(const Nesting&) = delete;

   private:
    FormulaReader& reader_;
  };

 private:
  using Scope = std::map<std::string_view, Value>;
  struct Function {
    std::vector<std::pair<std::string_view, Value>> parameters;
    std::size_t body = 0;  // The position of the body's first token.
    bool uses_diff = false;
    std::shared_ptr<Graph> graph;
  };

  Value term();
  Value power();
  Value operand();
  Value indexed(const Value& value);
  Slice slice(std::size_t size, std::ptrdiff_t origin);
  Value primary();
  Value named();
  [[nodiscard]] std::shared_ptr<const ParametricFunction> geometry_called(
      std::string_view name) const;
  Value point(std::string_view name);
  Value implicit();
  Value bracketed();
  Value range(std::string_view closing);
  Value sum();
  std::vector<Value> arguments();
  Value call(const Function& function, std::vector<Value> given);
  Value read_differentiating_body(const Function& function, std::vector<Value> given);
  Value read_body(const Function& function, const std::vector<Value>& parameters);
  [[nodiscard]] const Value* find(std::string_view name) const;

  Tokens& tokens_;
  Signs signs_;
  const Statement* statement_ = nullptr;
  std::deque<Scope> scopes_{Scope()};
  // A function's body sees the outermost scope, and the scopes from this index on.
  std::size_t first_visible_ = 1;
  std::map<std::string_view, Function> functions_;
  std::function<Value(std::string_view)> make_unknown_;
  int depth_ = 0;
};

}  // namespace rootbox::solver
