// The lexer for Minibex and PHCpack text, and a cursor over the tokens.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "interval/interval.hpp"
#include "rootbox/error.hpp"

namespace rootbox::solver {

struct Token {
  enum class Kind : std::uint8_t { name, number, symbol, end };

  Kind kind = Kind::end;
  std::string_view text;
  std::size_t offset = 0;
};

/// An Error whose message begins with a line and a column.
class SyntaxError : public Error {
 public:
  using Error::Error;
};

class Tokens {
 public:
  /// `text` must outlive this object. Throws SyntaxError on a character that starts no token.
  explicit Tokens(std::string_view text);

  [[nodiscard]] const Token& peek(std::size_t ahead = 0) const {
    return tokens_[std::min(position_ + ahead, tokens_.size() - 1)];
  }
  const Token& take();
  /// Counts other work as this many tokens read. Throws SyntaxError once the total passes a limit,
  /// so that loops and matrices cannot make a short text run for long.
  void charge(std::size_t words);
  /// Loops and function calls rewind the cursor to read their bodies again.
  [[nodiscard]] std::size_t position() const { return position_; }
  void seek(std::size_t position) { position_ = position; }

  /// Whether the next token is this symbol, or this keyword in any letter case.
  [[nodiscard]] bool is_at(std::string_view word) const;
  bool accept(std::string_view word);
  void expect(std::string_view word);
  std::string_view expect_name();

  [[noreturn]] void fail_expecting(const std::string& wanted) const;
  [[noreturn]] void fail(const Token& at, const std::string& message) const;

 private:
  std::string_view text_;
  std::vector<Token> tokens_;
  std::size_t position_ = 0;
  std::size_t taken_ = 0;
};

/// Encloses the value of a number token. The result is a point if the token is a short decimal that
/// a double equals, and otherwise reaches at most to the neighbours of the nearest double.
Interval enclose_number(std::string_view text);

}  // namespace rootbox::solver
