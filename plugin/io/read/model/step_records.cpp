#include "io/read/model/step_records.hpp"

#include <algorithm>
#include <optional>

#include "report/numbers.hpp"

namespace rootbox::plugin {
namespace {

bool is_letter(char c) { return (c >= 'A' && c <= 'Z') || (c >= 'a' && c <= 'z') || c == '_'; }
bool is_word_character(char c) {
  return is_letter(c) || (c >= '0' && c <= '9') || c == '.' || c == '-' || c == '+';
}

// Splits the text into strings, words, references and single marks. It skips blanks and comments.
class Lexer {
 public:
  Lexer(std::string_view text, std::size_t start) : text_(text), end_(start) {}

  // Empty at the end of the text.
  std::string_view next() {
    start_ = skip_blanks(end_);
    if (start_ == text_.size()) return {};
    const char first = text_[start_];
    end_ = start_ + 1;
    if (first == '\'') end_ = end_of_string();
    if (first == '#' || is_word_character(first)) {
      while (end_ < text_.size() && is_word_character(text_[end_])) ++end_;
    }
    return text_.substr(start_, end_ - start_);
  }

  [[nodiscard]] std::size_t start() const { return start_; }
  [[nodiscard]] std::size_t end() const { return end_; }
  [[nodiscard]] bool is_before(char mark) const {
    return text_.substr(skip_blanks(end_)).starts_with(mark);
  }

 private:
  [[nodiscard]] std::size_t skip_blanks(std::size_t at) const {
    for (;;) {
      at = std::min(text_.find_first_not_of(" \t\n", at), text_.size());
      if (!text_.substr(at).starts_with("/*")) return at;
      at = std::min(text_.find("*/", at + 2), text_.size() - 2) + 2;
    }
  }

  // Some exporters do not double an apostrophe. As in OCCT, one ends a string only before , or ).
  [[nodiscard]] std::size_t end_of_string() const {
    for (std::size_t at = text_.find('\'', end_); at != std::string_view::npos;
         at = text_.find('\'', at + 1)) {
      if (text_.substr(at).starts_with("''")) {
        ++at;
        continue;
      }
      const std::size_t next = text_.find_first_not_of(" \t\n", at + 1);
      if (next == std::string_view::npos || text_[next] == ',' || text_[next] == ')' ||
          text_.substr(next).starts_with("/*")) {
        return at + 1;
      }
    }
    return text_.size();
  }

  std::string_view text_;
  std::size_t start_ = 0;
  std::size_t end_;
};

std::optional<StepId> id_in(std::string_view token) {
  return token.starts_with('#') ? parse_number<StepId>(token.substr(1)) : std::nullopt;
}

// Reads from the equals sign to the semicolon.
void read_body(Lexer& lexer, StepRecord& record) {
  lexer.next();
  const int type_depth = lexer.is_before('(') ? 1 : 0;
  int depth = 0;
  record.types = " ";
  for (std::string_view token = lexer.next(); !token.empty() && token != ";";
       token = lexer.next()) {
    depth += static_cast<int>(token == "(") - static_cast<int>(token == ")");
    if (depth == type_depth && is_letter(token[0])) {
      for (const char c : token)
        record.types += c >= 'a' && c <= 'z' ? static_cast<char>(c - 'a' + 'A') : c;
      record.types += ' ';
    } else if (const std::optional<StepId> id = id_in(token)) {
      (depth > type_depth + 1 ? record.members : record.references).push_back(*id);
    }
  }
  record.end = lexer.end();
}

void blank_out(std::string& text, std::size_t begin, std::size_t end) {
  for (std::size_t i = begin; i < end; ++i) text[i] = text[i] == '\n' ? '\n' : ' ';
}

}  // namespace

bool StepRecord::is(std::string_view type) const {
  for (std::size_t at = types.find(type); at != std::string::npos; at = types.find(type, at + 1)) {
    if (types[at - 1] == ' ' && types[at + type.size()] == ' ') return true;
  }
  return false;
}

std::string StepRecord::label() const {
  constexpr std::size_t kMostShown = 120;  // Of the types of a complex instance.
  return "line " + std::to_string(line) + ": #" + std::to_string(id) +
         types.substr(0, std::min(types.size() - 1, kMostShown));
}

StepRecords::StepRecords(std::string_view text) : text_(text) {
  Lexer lexer(text, 0);
  std::size_t line = 1;
  std::size_t counted = 0;
  for (std::string_view token = lexer.next(); !token.empty(); token = lexer.next()) {
    const std::optional<StepId> id = id_in(token);
    if (!id || *id <= 0 || !lexer.is_before('=')) continue;
    StepRecord record;
    record.id = *id;
    record.begin = lexer.start();
    line += static_cast<std::size_t>(
        std::ranges::count(text.substr(counted, record.begin - counted), '\n'));
    counted = record.begin;
    record.line = line;
    read_body(lexer, record);
    const auto [place, is_new] = records_.emplace(*id, std::move(record));
    place->second.is_repeated = !is_new;
  }
}

const StepRecord& StepRecords::operator[](StepId id) const {
  const auto found = records_.find(id);
  return found == records_.end() ? missing_ : found->second;
}

std::vector<double> StepRecords::listed_numbers(StepId id) const {
  const StepRecord& record = (*this)[id];
  Lexer lexer(text_.substr(0, record.end), record.begin);
  std::vector<double> numbers;
  int depth = 0;
  for (std::string_view token = lexer.next(); !token.empty(); token = lexer.next()) {
    depth += static_cast<int>(token == "(") - static_cast<int>(token == ")");
    if (const auto number = parse_number<double>(token);
        number && depth > 1 && !is_letter(token[0]))
      numbers.push_back(*number);
  }
  return numbers;
}

void erase_record(std::string& text, const StepRecord& record) {
  blank_out(text, record.begin, record.end);
}

void erase_member(std::string& text, const StepRecord& record, StepId member) {
  Lexer lexer(std::string_view(text).substr(0, record.end), record.begin);
  lexer.next();
  std::size_t previous = 0;  // Where the last token began.
  for (std::string_view token = lexer.next(); !token.empty(); token = lexer.next()) {
    if (id_in(token) == member) {
      const bool follows_comma = text[previous] == ',';
      const std::size_t begin = follows_comma ? previous : lexer.start();
      if (!follows_comma && lexer.is_before(',')) lexer.next();
      blank_out(text, begin, lexer.end());
    }
    previous = lexer.start();
  }
}

}  // namespace rootbox::plugin
