// Tables of points and rays as people save them. docs/command-line.md lists the forms.
#pragma once

#include <array>
#include <cstddef>
#include <filesystem>
#include <fstream>
#include <optional>
#include <string>
#include <vector>

#include "io/read/table_layout.hpp"

namespace rootbox::plugin {

/// Reads one row at a time, so a file may be of any length. It throws Error, with the line.
class NumberTable {
 public:
  using Row = std::array<double, 6>;

  /// A row has x, y and z, and with a `width` of 6 also dx, dy and dz.
  NumberTable(const std::filesystem::path& path, std::size_t width);

  /// None at the end of the file.
  std::optional<Row> next();

  /// The one that the table states, if any. It is known at the end of the file.
  [[nodiscard]] const std::optional<Unit>& unit() const { return layout_.unit; }

  /// Names the line of the last row.
  [[noreturn]] void fail(const std::string& cause) const;

 private:
  int next_character();
  bool read_line();
  bool read_preamble();
  bool read_row();
  double read_number(std::size_t column);
  void check_count_of_fields() const;
  void check_guess() const;

  std::ifstream file_;
  std::size_t width_;
  std::optional<std::size_t> low_byte_;  // Of each unit of UTF-16.
  bool follows_return_ = false;
  std::size_t line_number_ = 0;
  std::string line_;
  char separator_ = ' ';
  Fields fields_;
  Fields first_row_;
  TableLayout layout_;

  std::size_t rows_ = 0;
  std::optional<char> decimal_mark_;  // Of the columns that are read.
  bool has_decimal_point_ = false;    // In any column.
  double last_x_ = 0;
  bool rises_ = true;   // x is whole and rises from row to row.
  bool counts_ = true;  // It rises by 1.
};

}  // namespace rootbox::plugin
