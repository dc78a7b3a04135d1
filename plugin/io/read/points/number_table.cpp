#include "io/read/points/number_table.hpp"

#include <algorithm>
#include <cmath>

#include "format/text.hpp"
#include "rootbox/error.hpp"

namespace rootbox::plugin {
namespace {

// A first row whose values are all missing must not pass for a title.
bool is_missing(const std::string& field) {
  constexpr std::array kWords{"na", "n/a", "#n/a", "null", "none"};
  return std::ranges::count(kWords, solver::lower_case(field)) > 0;
}

bool is_whole(const std::string& field) {
  return field.find_first_not_of("-+0123456789 ") == std::string::npos;
}

}  // namespace

// Reads up to the first line that is mostly numbers.
bool NumberTable::read_preamble() {
  constexpr std::size_t kMostKept = 200;
  std::vector<std::string> preamble;
  while (file_.read_line()) {
    separator_ = separator_of(file_.line());
    fields_ = fields_of(file_.line(), separator_);
    const auto numbers = static_cast<std::size_t>(std::ranges::count_if(
        fields_, [](const std::string& field) { return is_number(field) || is_missing(field); }));
    const bool is_row = numbers >= width_ || (numbers > 1 && 2 * numbers > fields_.size());
    if (is_row && !is_comment(file_.line())) {
      first_row_ = fields_;
      try {
        layout_ = layout_of(preamble, separator_, first_row_, width_);
      } catch (const Error& error) {
        fail(error.what());
      }
      return true;
    }
    if (preamble.size() == kMostKept) preamble.erase(preamble.begin() + kMostKept / 2);
    if (!fields_.empty()) preamble.push_back(file_.line());
  }
  return false;
}

bool NumberTable::read_row() {
  if (first_row_.empty()) return read_preamble();
  while (file_.read_line()) {
    fields_ = fields_of(file_.line(), separator_);
    if (!fields_.empty() && !is_comment(file_.line())) return true;
  }
  return false;
}

void NumberTable::check_count_of_fields() const {
  if (fields_.size() == first_row_.size()) return;
  // Decimal commas between commas shift the columns, and a title may hold a date.
  const bool may_be_shifted = separator_ == ',' && fields_.size() > first_row_.size() &&
                              std::ranges::all_of(fields_, is_number);
  const bool may_follow_title =
      rows_ == 1 && !layout_.is_named && !std::ranges::all_of(first_row_, is_number);
  if (may_be_shifted || may_follow_title || fields_.size() <= std::ranges::max(layout_.columns)) {
    fail("there are " + std::to_string(fields_.size()) + " fields, and " +
         std::to_string(first_row_.size()) + " in the first row" +
         (may_follow_title ? "; if that is a title, start it with #" : ""));
  }
}

double NumberTable::read_number(std::size_t column) {
  if (column >= fields_.size())
    fail("expected " + std::to_string(width_) + " numbers, and found " +
         std::to_string(fields_.size()) + " fields");
  const std::string& field = fields_[column];
  const std::optional<double> value = number_in(field);
  if (!value || !std::isfinite(*value))
    fail("'" + field.substr(0, 40) + "' is not a finite number");
  if (const std::size_t mark = field.find_first_of(".,"); mark != std::string::npos) {
    if (decimal_mark_.value_or(field[mark]) != field[mark])
      fail("'" + field.substr(0, 40) +
           "' has another decimal mark than the numbers before it; one of the two may separate "
           "thousands");
    decimal_mark_ = field[mark];
  }
  return *value;
}

// Only the whole of a table with spare columns and no names can show that the first are the wrong
// ones.
void NumberTable::check_guess() const {
  if (rows_ == 0 || layout_.is_named) return;
  const std::size_t spare = layout_.columns.back() + 1;
  if (spare >= first_row_.size() || !is_number(first_row_[spare])) return;
  if (rises_ && (decimal_mark_ || (counts_ && rows_ > 1)))
    throw Error("its first numbers may count the rows; " + advice_to_name(width_));
  if (separator_ == ',' && !has_decimal_point_)
    throw Error("its commas may be decimal ones; use semicolons between the fields, or " +
                advice_to_name(width_));
}

std::optional<NumberTable::Row> NumberTable::next() {
  if (!read_row()) {
    check_guess();
    return std::nullopt;
  }
  check_count_of_fields();
  Row row{};
  for (std::size_t k = 0; k < width_; ++k) row[k] = read_number(layout_.columns[k]);
  if (layout_.unit_column && *layout_.unit_column < fields_.size()) {
    const std::optional<Unit> unit = unit_called(fields_[*layout_.unit_column]);
    if (unit && layout_.unit.value_or(*unit) != *unit)
      fail("its unit differs from that of the lines above");
    if (unit) layout_.unit = unit;
  }
  const auto has_point = [](const std::string& field) {
    return field.find('.') != std::string::npos && is_number(field);
  };
  has_decimal_point_ = has_decimal_point_ || std::ranges::any_of(fields_, has_point);
  rises_ = rises_ && is_whole(fields_[layout_.columns[0]]) && (rows_ == 0 || row[0] > last_x_);
  counts_ = counts_ && (rows_ == 0 || row[0] == last_x_ + 1);
  last_x_ = row[0];
  ++rows_;
  return row;
}

}  // namespace rootbox::plugin
