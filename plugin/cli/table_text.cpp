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
