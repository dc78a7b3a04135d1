#include "io/read/points/table_fields.hpp"

#include <algorithm>
#include <array>

#include "report/numbers.hpp"

namespace rootbox::plugin {

char separator_of(const std::string& line) {
  for (const char c : {';', '\t', '|'}) {
    if (line.find(c) < line.find_last_not_of(" \t") &&
        line.find(c, line.find_first_not_of(" \t")) != std::string::npos)
      return c;
  }
  // In "1,5 2,5 3,5" the blanks separate, and in "1, 2, 3" the commas.
  for (std::size_t i = 1; i + 1 < line.size(); ++i) {
    const auto is_digit = [&](std::size_t k) {
      return k != std::string::npos && line[k] >= '0' && line[k] <= '9';
    };
    const std::size_t next = line.find_first_not_of(" -+", i);
    if (line[i] == ' ' && is_digit(i - 1) && is_digit(next) &&
        line.find(", ") == std::string::npos &&
        std::ranges::count(line, ',') <= std::ranges::count(line, ' ') + 1) {
      return ' ';
    }
  }
  return line.find(',') != std::string::npos ? ',' : ' ';
}

Fields fields_of(std::string_view line, char separator) {
  Fields fields(1);
  bool is_quoted = false;
  for (const char c : line) {
    const bool is_blank = c == ' ' || c == '\t';
    if (c == '"') {
      is_quoted = !is_quoted;
    } else if (!is_quoted &&
               (separator == ' ' ? is_blank && !fields.back().empty() : c == separator)) {
      fields.emplace_back();
    } else if (!is_blank || !fields.back().empty()) {
      fields.back() += is_blank ? ' ' : c;
    }
  }
  while (!fields.empty() && fields.back().empty()) fields.pop_back();
  return fields;
}

// A spreadsheet's error in the first cell begins in the same way, and must not hide its row.
bool is_comment(std::string_view line) {
  // The others end in an exclamation mark, in any language.
  constexpr std::array kErrors{"#N/A", "#NV", "#NAME?"};
  const std::string_view cell = line.substr(0, line.find_first_of(",;\t"));
  const bool is_error =
      std::ranges::count(kErrors, cell) > 0 || (cell.ends_with('!') && cell.size() < line.size() &&
                                                cell.find(' ') == std::string_view::npos);
  return line.starts_with('#') && !is_error;
}

std::optional<double> number_in(std::string field) {
  constexpr std::string_view kMinus = "−";
  if (field.starts_with(kMinus)) field.replace(0, kMinus.size(), "-");
  std::ranges::replace(field, ',', '.');
  return parse_number<double>(field);
}

}  // namespace rootbox::plugin
