#include "cli/number_table.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "report/numbers.hpp"
#include "rootbox/error.hpp"

namespace rootbox::plugin {
namespace {

// A comma within a field can only be a decimal one.
std::optional<double> number_in(std::string field) {
  std::ranges::replace(field, ',', '.');
  return parse_number<double>(field);
}

bool is_number(const std::string& field) { return number_in(field).has_value(); }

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

// "//X", "x [mm]", "X (mm)", "x_mm" and "x/mm" are all x, and the last four have a unit.
struct Heading {
  std::string name;
  std::optional<Unit> unit;

  explicit Heading(const std::string& field) {
    const std::size_t end = field.find_last_not_of(")] ") + 1;
    const std::size_t mark = field.substr(0, end).find_last_of("[(_/ ");
    if (mark != std::string::npos) unit = unit_called(field.substr(mark + 1, end - mark - 1));
    for (const char c : lower_case(field.substr(0, unit ? mark : field.find_first_of("[(")))) {
      if (c >= 'a' && c <= 'z') name += c;
    }
    if (!name.ends_with("mm")) return;
    name.resize(name.size() - 2);
    unit = Unit();
  }
};

std::string name_in(const std::string& field) { return Heading(field).name; }

}  // namespace

NumberTable::NumberTable(const std::filesystem::path& path, std::size_t width)
    : file_(path, std::ios::binary), width_(width) {
  std::array<char, 3> start{1, 1, 1};
  file_.read(start.data(), start.size());
  const std::string_view mark(start.data(), start.size());
  const bool has_wide_mark = mark.starts_with("\xFF\xFE") || mark.starts_with("\xFE\xFF");
  if (has_wide_mark || start[0] == 0 || start[1] == 0)
    low_byte_ = start[0] == 0 || start[0] == '\xFE' ? 1 : 0;
  file_.clear();
  file_.seekg(mark == "\xEF\xBB\xBF" ? 3 : 2 * static_cast<int>(has_wide_mark));
}

void NumberTable::fail(const std::string& cause) const {
  throw Error("line " + std::to_string(line_number_) + ": " + cause);
}

// Numbers are ASCII, so any other character of UTF-16 may as well be a question mark.
int NumberTable::next_character() {
  const int first = file_.rdbuf()->sbumpc();
  if (!low_byte_ || first == EOF) return first;
  const std::array unit{first, file_.rdbuf()->sbumpc()};
  return unit[1 - *low_byte_] == 0 && unit[*low_byte_] < 0x80 ? unit[*low_byte_] : '?';
}

bool NumberTable::read_line() {
  constexpr std::size_t kLongestLine = 1U << 16U;
  line_.clear();
  ++line_number_;
  for (int c = next_character(); c != EOF; c = next_character()) {
    const bool is_second_half = std::exchange(follows_return_, c == '\r') && c == '\n';
    if (is_second_half || c == '\x1A') continue;
    if (c == '\n' || c == '\r') return true;
    if (c == 0 || line_.size() > kLongestLine) fail("this is not a table of numbers");
    line_ += static_cast<char>(c);
  }
  return !line_.empty();
}

void NumberTable::split_line() {
  fields_.assign(1, "");
  bool is_quoted = false;
  for (const char c : line_) {
    const bool is_blank = c == ' ' || c == '\t';
    if (c == '"') {
      is_quoted = !is_quoted;
    } else if (!is_quoted &&
               (separator_ == ' ' ? is_blank && !fields_.back().empty() : c == separator_)) {
      fields_.emplace_back();
    } else if (!is_blank || !fields_.back().empty()) {
      fields_.back() += is_blank ? ' ' : c;
    }
  }
  while (!fields_.empty() && fields_.back().empty()) fields_.pop_back();
}

// Reads up to the first line that is mostly numbers. The line before it may name the columns.
bool NumberTable::read_preamble() {
  std::string header;
  while (read_line()) {
    separator_ = separator_of(line_);
    split_line();
    const auto numbers = static_cast<std::size_t>(std::ranges::count_if(fields_, is_number));
    const bool is_row = numbers >= width_ || (numbers > 1 && 2 * numbers > fields_.size());
    if (!is_row || is_comment(line_)) {
      if (!fields_.empty()) header = line_.substr(line_.starts_with('#') ? 1 : 0);
      continue;
    }
    field_count_ = fields_.size();
    std::swap(line_, header);
    split_line();
    const std::vector<std::string> names = fields_;
    std::swap(line_, header);
    split_line();
    choose_columns(names);
    return true;
  }
  return false;
}

void NumberTable::choose_columns(const std::vector<std::string>& header) {
  constexpr std::array<std::array<std::string_view, 4>, 6> kNames{{{"x", "px", "ox", "pointx"},
                                                                   {"y", "py", "oy", "pointy"},
                                                                   {"z", "pz", "oz", "pointz"},
                                                                   {"dx", "i", "nx", "dirx"},
                                                                   {"dy", "j", "ny", "diry"},
                                                                   {"dz", "k", "nz", "dirz"}}};
  for (std::size_t k = 0; k < width_; ++k) {
    for (const std::string_view name : kNames[k]) {
      const auto found = std::ranges::find(header, name, name_in);
      if (found != header.end() && columns_.size() == k)
        columns_.push_back(static_cast<std::size_t>(found - header.begin()));
    }
  }
  if (!columns_.empty()) unit_ = Heading(header[columns_[0]]).unit;
  // Between blanks, "x [in]" is two fields.
  if (!columns_.empty() && !unit_ && separator_ == ' ' && columns_[0] + 1 < header.size())
    unit_ = Heading("x " + header[columns_[0] + 1]).unit;
  const bool are_blanks_in_names = separator_ == ' ' && header.size() > field_count_;
  if (columns_.size() == width_ && !are_blanks_in_names) {
    if (field_count_ <= header.size()) return;
    fail(
        "there are more fields than the header names; decimal commas need semicolons between the "
        "fields");
  }
  const auto first =
      static_cast<std::size_t>(std::ranges::find_if(fields_, is_number) - fields_.begin());
  if (header.size() == field_count_ && field_count_ > first + width_ && separator_ != ' ') {
    fail(std::string("it is not clear which columns to read; name them ") +
         (width_ == 3 ? "x, y and z" : "x, y, z, dx, dy and dz"));
  }
  columns_.clear();
  for (std::size_t k = 0; k < width_; ++k)
    columns_.push_back((first + width_ <= field_count_ ? first : 0) + k);
}

std::optional<NumberTable::Row> NumberTable::next() {
  if (columns_.empty()) {
    if (!read_preamble()) return std::nullopt;
  } else {
    do {
      if (!read_line()) return std::nullopt;
      split_line();
    } while (fields_.empty() || is_comment(line_));
  }
  // With decimal commas between commas, whole numbers would shift the columns unseen.
  if (separator_ == ',' && fields_.size() > field_count_ &&
      std::ranges::all_of(fields_, is_number)) {
    fail("there are " + std::to_string(fields_.size()) + " fields, and " +
         std::to_string(field_count_) + " in the first row");
  }
  Row row{};
  for (std::size_t k = 0; k < width_; ++k) {
    if (columns_[k] >= fields_.size())
      fail("expected " + std::to_string(width_) + " numbers, and found " +
           std::to_string(fields_.size()) + " fields");
    const std::optional<double> value = number_in(fields_[columns_[k]]);
    if (!value || !std::isfinite(*value))
      fail("'" + fields_[columns_[k]].substr(0, 40) + "' is not a finite number");
    row[k] = *value;
  }
  return row;
}

}  // namespace rootbox::plugin
