#include "format/tokens.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <charconv>
#include <tuple>
#include <utility>

#include "format/from_chars.hpp"
#include "interval/exact.hpp"

namespace rootbox::solver {
namespace {

// Seven times the tokens in the largest of IBEX's benchmarks, at two bytes for each. So many are
// read within a second.
constexpr std::size_t kMostWords = 5'000'000;
constexpr const char* kTooManyWords =
    "the text, with its loops, functions and matrices unfolded, has more than 5 million words";

// These replace the <cctype> functions, which follow the host's locale.
bool is_digit(char c) { return '0' <= c && c <= '9'; }
char lower_case(char c) { return 'A' <= c && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c; }
bool is_letter(char c) { return c == '_' || ('a' <= lower_case(c) && lower_case(c) <= 'z'); }

template <class Test>
std::size_t skip_while(std::string_view text, std::size_t from, Test test) {
  while (from < text.size() && test(text[from])) ++from;
  return from;
}

std::size_t length_of_word(std::string_view text) {
  return skip_while(text, 1, [](char c) { return is_letter(c) || is_digit(c); });
}

std::size_t length_of_number(std::string_view text) {
  std::size_t end = skip_while(text, 0, is_digit);
  if (text.substr(end).starts_with('.')) end = skip_while(text, end + 1, is_digit);
  if (end + 1 >= text.size() || lower_case(text[end]) != 'e') return end;
  const std::size_t digits = end + (text[end + 1] == '+' || text[end + 1] == '-' ? 2 : 1);
  const std::size_t last = skip_while(text, digits, is_digit);
  return last > digits ? last : end;
}

// The length of the blank or the comment that `text` starts with; npos for a comment that never
// ends.
std::size_t length_of_blank(std::string_view text) {
  if (text.starts_with("//")) return std::min(text.find('\n'), text.size());
  if (text.starts_with("/*")) {
    const std::size_t end = text.find("*/", 2);
    return end == std::string_view::npos ? end : end + 2;
  }
  if (text.starts_with("\xC2\xA0")) return 2;  // A no-break space.
  return std::string_view(" \t\n\r\f\x1A").find(text[0]) != std::string_view::npos ? 1 : 0;
}

// The symbol that `text` starts with, and the length of its spelling there: 0 if there is no
// symbol.
std::pair<std::string_view, std::size_t> symbol_at(std::string_view text) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 7> kSpellings{
      {{"<=", "<="}, {">=", ">="}, {"==", "="}, {"**", "^"}, {"−", "-"}, {"≤", "<="}, {"≥", ">="}}};
  for (const auto& [spelling, symbol] : kSpellings) {
    if (text.starts_with(spelling)) return {symbol, spelling.size()};
  }
  const bool is_symbol =
      std::string_view("+-*/^'()[],;:=<>").find(text[0]) != std::string_view::npos;
  return {text.substr(0, 1), is_symbol ? 1 : 0};
}

// Encloses a decimal as its digits times a power of ten. Every step is exact or rounds outward.
Interval enclose_by_digits(std::string_view text) {
  const std::size_t mark = std::min(text.find_first_of("eE"), text.size());
  int exponent = 0;
  if (mark < text.size()) {
    std::from_chars(text.data() + mark + (text[mark + 1] == '+' ? 2 : 1), text.data() + text.size(),
                    exponent);
  }
  Interval digits = 0;
  bool is_fraction = false;
  for (const char c : text.substr(0, mark)) {
    if (c != '.') digits = exact_sum(exact_product(digits, 10), c - '0');
    exponent -= is_fraction ? 1 : 0;
    is_fraction = is_fraction || c == '.';
  }
  constexpr int kLastExactPower = 22;  // No double equals 10^23.
  if (std::abs(exponent) > kLastExactPower)
    return digits == Interval(0) ? digits : Interval::whole();
  double power = 1;
  for (int i = 0; i < std::abs(exponent); ++i) power *= 10;
  return exponent < 0 ? exact_quotient(digits, power) : exact_product(digits, power);
}

}  // namespace

Tokens::Tokens(std::string_view text) : text_(text) {
  for (std::size_t offset = 0; offset < text.size();) {
    const std::string_view rest = text.substr(offset);
    Token token{Token::Kind::number, {}, offset};
    std::size_t length = length_of_blank(rest);
    if (length == std::string_view::npos) fail(token, "this comment never ends");
    if (length == 0) {
      if (is_digit(rest[0]) || (rest[0] == '.' && rest.size() > 1 && is_digit(rest[1]))) {
        length = length_of_number(rest);
      } else if (is_letter(rest[0]) || rest[0] == '#') {
        length = length_of_word(rest);
        if (rest[0] != '#') token.kind = Token::Kind::name;
      } else {
        token.kind = Token::Kind::symbol;
        std::tie(token.text, length) = symbol_at(rest);
        if (length == 0)
          fail(token, "expected a name, a number or an operator, but found another character");
      }
      if (token.text.empty()) token.text = rest.substr(0, length);
      if (tokens_.size() == kMostWords) fail(token, kTooManyWords);
      tokens_.push_back(token);
    }
    offset += length;
  }
  tokens_.push_back({Token::Kind::end, {}, text.size()});
}

void Tokens::charge(std::size_t words) {
  taken_ += words;
  if (taken_ > kMostWords) fail(peek(), kTooManyWords);
}

const Token& Tokens::take() {
  charge(1);
  const Token& token = peek();
  if (token.kind != Token::Kind::end) ++position_;
  return token;
}

bool Tokens::is_at(std::string_view word) const {
  return std::ranges::equal(peek().text, word, {}, lower_case, lower_case);
}

bool Tokens::accept(std::string_view word) {
  if (!is_at(word)) return false;
  take();
  return true;
}

void Tokens::expect(std::string_view word) {
  if (!accept(word)) fail_expecting("'" + std::string(word) + "'");
}

std::string_view Tokens::expect_name() {
  if (peek().kind != Token::Kind::name) fail_expecting("a name");
  return take().text;
}

void Tokens::fail_expecting(const std::string& wanted) const {
  const Token& found = peek();
  fail(found, "expected " + wanted + ", but found " +
                  (found.kind == Token::Kind::end ? "the end of the text"
                                                  : "'" + std::string(found.text) + "'"));
}

void Tokens::fail(const Token& at, const std::string& message) const {
  const std::string_view before = text_.substr(0, at.offset);
  const std::string_view line = before.substr(before.rfind('\n') + 1);
  // Columns count characters, so they skip UTF-8's continuation bytes, 10xxxxxx.
  const auto starts_character = [](char c) {
    return (static_cast<unsigned char>(c) & 0xC0U) != 0x80U;
  };
  throw SyntaxError("line " + std::to_string(std::ranges::count(before, '\n') + 1) + ", column " +
                    std::to_string(std::ranges::count_if(line, starts_character) + 1) + ": " +
                    message);
}

Interval enclose_number(std::string_view text) {
  const char* end = text.data() + text.size();
  // Minibex writes the bits of a double in hexadecimal after '#'.
  if (text[0] == '#') {
    std::uint64_t bits = 0;
    const auto [stop, error] = std::from_chars(text.data() + 1, end, bits, 16);
    if (error != std::errc() || stop != end)
      throw Error("expected the 16 hexadecimal digits of a double");
    return std::bit_cast<double>(bits);
  }
  double nearest = 0;
  if (solver::from_chars(text.data(), end, nearest).ec != std::errc())
    throw Error("this number is out of a double's range");
  return intersection(enclose_by_digits(text),
                      {std::nextafter(nearest, -kInfinity), std::nextafter(nearest, kInfinity)});
}

}  // namespace rootbox::solver
