#include "io/write/csv.hpp"

#include <array>
#include <charconv>
#include <cmath>

namespace rootbox::plugin {
namespace {

struct Line {
  std::string names;
  std::string values;

  // Every text here is a word of ours, and needs no quotes.
  void add(const std::string& prefix, const Document& object) {
    for (const auto& [key, value] : object.items()) {
      if (value.is_object()) {
        add(prefix + key + "_", value);
      } else if (key == "point") {
        add(prefix, {{"x", value[0]}, {"y", value[1]}, {"z", value[2]}});
      } else {
        names += prefix + key + ",";
        if (value.is_number_float()) {
          append_number(values, value);
        } else if (key == "support") {
          values += support_text(value);
        } else if (!value.is_null()) {
          values += value.is_string() ? value.get<std::string>() : value.dump();
        }
        values += ',';
      }
    }
  }
};

}  // namespace

std::string as_csv(const Document& rows, const Document& example) {
  Line header;
  header.add("", example);
  std::string text = header.names;
  text.back() = '\n';
  for (const Document& row : rows) {
    Line line;
    line.add("", row);
    line.values.back() = '\n';
    text += line.values;
  }
  return text;
}

void append_number(std::string& text, double number) {
  std::array<char, kLongestNumber> digits{};
  // The sum turns -0 into 0.
  if (std::isfinite(number))
    text.append(digits.data(), std::to_chars(digits.begin(), digits.end(), number + 0.0).ptr);
}

std::string support_text(const Document& support) {
  return support.is_null() ? "" : support[0].get<std::string>() + " " + support[1].dump();
}

}  // namespace rootbox::plugin
