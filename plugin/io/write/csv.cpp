#include "io/write/csv.hpp"

#include <array>
#include <charconv>
#include <cmath>

namespace rootbox::plugin {
namespace {

// The cells of a line and of its header, each with a comma before it.
struct Cells {
  std::string names;
  std::string values;
};

struct Line {
  Cells first;
  Cells parts;  // These come last, so that no other column's place depends on them.

  void add(const std::string& prefix, const Document& object) {
    for (const auto& [key, value] : object.items()) {
      if (value.is_object()) {
        add(prefix + key + "_", value);
      } else if (value.is_array() && value.size() == 3) {
        add(key == "point" ? prefix : prefix + key + "_",
            {{"x", value[0]}, {"y", value[1]}, {"z", value[2]}});
      } else {
        Cells& cells = key == "part" ? parts : first;
        cells.names.append(",").append(prefix).append(key);
        cells.values += ',' + text_of(value);
      }
    }
  }

  static std::string text_of(const Document& value) {
    if (value.is_string()) return csv_text(value);
    if (value.is_array() || value.is_null()) return support_text(value);
    if (!value.is_number_float()) return value.dump();
    std::string text;
    append_number(text, value);
    return text;
  }
};

}  // namespace

std::string as_csv(const Document& rows, const Document& example) {
  Line header;
  header.add("", example);
  std::string text = header.first.names.substr(1) + header.parts.names + '\n';
  for (const Document& row : rows) {
    Line line;
    line.add("", row);
    text += line.first.values.substr(1) + line.parts.values + '\n';
  }
  return text;
}

std::string csv_text(std::string text) {
  if (text.find_first_of("=+-@\t\r") == 0) text.insert(0, 1, '\'');
  if (text.find_first_of(",;\"\t\n\r") == std::string::npos) return text;
  std::string quoted = "\"";
  for (const char c : text) quoted.append(c == '"' ? 2 : 1, c);
  return quoted + '"';
}

void append_number(std::string& text, double number) {
  std::array<char, kLongestNumber> digits{};
  // The sum turns -0 into 0.
  if (std::isfinite(number))
    text.append(digits.data(),
                std::to_chars(digits.data(), digits.data() + digits.size(), number + 0.0).ptr);
}

std::string support_text(const Document& support) {
  return support.is_null() ? "" : support[0].get<std::string>() + " " + support[1].dump();
}

}  // namespace rootbox::plugin
