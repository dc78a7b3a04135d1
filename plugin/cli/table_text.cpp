#include "cli/table_text.hpp"

#include <algorithm>
#include <iomanip>
#include <sstream>

namespace rootbox::plugin {
namespace {

// In characters. In UTF-8, each byte of one but its first has the form 10xxxxxx.
std::size_t width_of(const std::string& text) {
  return static_cast<std::size_t>(
      std::ranges::count_if(text, [](unsigned char c) { return (c & 0xC0U) != 0x80U; }));
}

}  // namespace

std::string text_of(double number, int digits) {
  std::ostringstream out;
  out << std::setprecision(digits) << number + 0.0;  // The sum turns -0 into 0.
  return out.str();
}

std::string coordinates_of(const Document& point) {
  return text_of(point[0]) + " " + text_of(point[1]) + " " + text_of(point[2]);
}

std::string printable(const std::string& name) {
  constexpr unsigned char kDelete = 0x7F;
  constexpr unsigned char kAfterC1 = 0xA0;  // The controls U+0080 to U+009F are C2 80 to C2 9F.
  std::string text;
  for (const char c : name) {
    const auto byte = static_cast<unsigned char>(c);
    if (text.ends_with('\xC2') && byte < kAfterC1) {
      text.back() = '?';
    } else {
      text += byte < ' ' || byte == kDelete ? '?' : c;
    }
  }
  return text;
}

std::string aligned(const std::vector<std::vector<std::string>>& rows) {
  std::vector<std::size_t> widths(rows[0].size());
  for (const auto& row : rows) {
    for (std::size_t i = 0; i < row.size(); ++i) widths[i] = std::max(widths[i], width_of(row[i]));
  }
  std::string text;
  for (const auto& row : rows) {
    for (std::size_t i = 0; i + 1 < row.size(); ++i)
      text += row[i] + std::string(widths[i] + 2 - width_of(row[i]), ' ');
    text += row.back() + '\n';
  }
  return text;
}

}  // namespace rootbox::plugin
