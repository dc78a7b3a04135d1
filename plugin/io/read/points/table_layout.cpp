#include "io/read/points/table_layout.hpp"

#include <algorithm>
#include <array>
#include <ranges>

#include "format/text.hpp"
#include "rootbox/error.hpp"

namespace rootbox::plugin {
namespace {

using solver::lower_case;

// From "in", "[in]" or "(in)".
std::optional<Unit> unit_in(std::string field) {
  std::erase_if(
      field, [](char c) { return std::string_view("[]() .").find(c) != std::string_view::npos; });
  return unit_called(field);
}

// "//X", "x [mm]", "X (mm)", "x_mm" and "x/mm" are all x, and the last four have a unit.
struct Heading {
  std::string name;
  std::optional<Unit> unit;

  explicit Heading(const std::string& field) {
    const std::size_t mark = field.substr(0, field.find_last_not_of(' ') + 1).find_last_of("[(_/ ");
    if (mark != std::string::npos) unit = unit_in(field.substr(mark + 1));
    for (const char c : lower_case(field.substr(0, unit ? mark : field.find_first_of("[(")))) {
      if (c >= 'a' && c <= 'z') name += c;
    }
    if (!name.ends_with("mm")) return;
    name.resize(name.size() - 2);
    unit = Unit();
  }
};

std::vector<Heading> headings_of(std::string_view line, char separator) {
  Fields fields;
  for (const std::string& field :
       fields_of(line.substr(line.starts_with('#') ? 1 : 0), separator)) {
    const bool goes_on = separator == ' ' && !fields.empty() && field.find_first_of("[(") == 0;
    goes_on ? fields.back() += field : fields.emplace_back(field);
  }
  return {fields.begin(), fields.end()};
}

std::optional<std::size_t> column_called(std::span<const Heading> header,
                                         std::span<const std::string_view> names) {
  for (const std::string_view name : names) {
    const auto found = std::ranges::find(header, name, &Heading::name);
    if (found != header.end()) return found - header.begin();
  }
  return std::nullopt;
}

// Empty unless it names them all.
std::vector<std::size_t> columns_in(std::span<const Heading> header, std::size_t width) {
  constexpr std::array<std::array<std::string_view, 4>, 6> kNames{{{"x", "px", "ox", "pointx"},
                                                                   {"y", "py", "oy", "pointy"},
                                                                   {"z", "pz", "oz", "pointz"},
                                                                   {"dx", "i", "nx", "dirx"},
                                                                   {"dy", "j", "ny", "diry"},
                                                                   {"dz", "k", "nz", "dirz"}}};
  std::vector<std::size_t> columns;
  for (std::size_t k = 0; k < width; ++k) {
    const std::optional<std::size_t> column = column_called(header, kNames[k]);
    if (!column) return {};
    columns.push_back(*column);
  }
  return columns;
}

// From a row of units, or a line such as "Units: inch".
std::optional<Unit> unit_stated_by(std::string line, char separator, std::size_t column) {
  const Fields fields = fields_of(line, separator);
  if (fields.size() > std::max<std::size_t>(column, 2) && unit_in(fields[column]))
    return unit_in(fields[column]);
  std::ranges::replace_if(
      line, [](char c) { return std::string_view("#:=,;|").find(c) != std::string_view::npos; },
      ' ');
  const Fields words = fields_of(lower_case(line), ' ');
  for (std::size_t i = 0; i + 1 < words.size(); ++i) {
    if (words[i] == "unit" || words[i] == "units") return unit_in(words[i + 1]);
  }
  return std::nullopt;
}

}  // namespace

std::string advice_to_name(std::size_t width) {
  return std::string("add a header that names ") +
         (width == 3 ? "x, y and z" : "x, y, z, dx, dy and dz") +
         ", with one field for each column";
}

TableLayout layout_of(std::span<const std::string> preamble, char separator,
                      const Fields& first_row, std::size_t width) {
  TableLayout layout;
  const auto first =
      static_cast<std::size_t>(std::ranges::find_if(first_row, is_number) - first_row.begin());
  bool is_doubtful = false;
  for (const std::string& line : std::views::reverse(preamble)) {
    const std::vector<Heading> header = headings_of(line, separator);
    const std::vector<std::size_t> columns = columns_in(header, width);
    is_doubtful =
        is_doubtful || !columns.empty() || (header.size() == first_row.size() && separator != ' ');
    if (columns.empty()) continue;
    layout.unit = header[columns[0]].unit;
    if (separator == ' ' && header.size() > first_row.size()) break;  // A name holds a blank.
    if (header.size() < first_row.size())
      throw Error(
          "there are more fields than the header names; decimal commas need semicolons between the "
          "fields");
    layout = {columns, true, layout.unit,
              column_called(header, std::array<std::string_view, 2>{"unit", "units"})};
    break;
  }
  if (!layout.is_named) {
    if (is_doubtful && first_row.size() > first + width)
      throw Error("it is not clear which columns to read; " + advice_to_name(width));
    for (std::size_t k = 0; k < width; ++k)
      layout.columns.push_back((first + width <= first_row.size() ? first : 0) + k);
  }
  for (const std::string& line : preamble) {
    if (!layout.unit) layout.unit = unit_stated_by(line, separator, layout.columns[0]);
  }
  return layout;
}

}  // namespace rootbox::plugin
