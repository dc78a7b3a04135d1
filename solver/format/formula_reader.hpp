// Reads Minibex expressions and works out their values as it goes.
#pragma once

#include <cstddef>
#include <deque>
#include <functional>
#include <map>
#include <string_view>
#include <vector>

#include "format/tokens.hpp"
#include "format/value.hpp"

namespace rootbox::solver {

class FormulaReader {
 public:
  /// To IBEX, x/-2*3 is x/(-(2*3)).
  enum class Signs : std::uint8_t { take_products, take_powers };

  /// `tokens` must outlive it.
  FormulaReader(Tokens& tokens, Signs signs) : tokens_(tokens), signs_(signs) {}

  Value expression();
  /// "[rows]" or "[rows][columns]" or nothing, as a value of zeros.
  Value dimensions();
  /// Reads what follows the word "function". `graph` is that of the system's unknowns.
  void define_function(std::shared_ptr<Graph> graph);

  /// Reads "name = first : last" and `separator`, then calls `body` with the name standing for each
  /// number and the tokens at the body's start. If there is no number, it calls `skip` once.
  void repeat(std::string_view separator, const std::function<void()>& body,
              const std::function<void()>& skip);

  /// Reads a name that stands for nothing yet.
  std::string_view new_name();
  [[nodiscard]] bool is_known(std::string_view name) const;
  void define(std::string_view name, Value value) {
    scopes_.back().insert_or_assign(name, std::move(value));
  }
  /// Gives a value to names that have none. Without it they are errors.
  void on_unknown_name(std::function<Value(std::string_view)> make) {
    make_unknown_ = std::move(make);
  }

  /// Calls `work`, and gives any Error of it the place of `token`.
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

  /// Counts the depth of the reader's recursion while it lives.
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
    std::size_t body = 0;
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
  std::deque<Scope> scopes_{Scope()};
  std::size_t first_visible_ = 1;  // A function sees the outermost scope, and those from this on.
  std::map<std::string_view, Function> functions_;
  std::function<Value(std::string_view)> make_unknown_;
  int depth_ = 0;
};

}  // namespace rootbox::solver
