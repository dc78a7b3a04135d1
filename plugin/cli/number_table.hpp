// Tables of points and rays as people save them. docs/command-line.md lists the forms.
#pragma once

#include <array>
#include <cstddef>
#include <filesystem>
#include <fstream>
#include <optional>
#include <string>
#include <vector>

#include "cli/unit.hpp"

namespace rootbox::plugin {

/// Reads one row at a time, so a file may be of any length. It throws Error, with the line.
class NumberTable {
 public:
  using Row = std::array<double, 6>;

  /// A row has x, y and z, and with a `width` of 6 also dx, dy and dz.
  NumberTable(const std::filesystem::path& path, std::size_t width);

  /// None at the end of the file.
  std::optional<Row> next();

  /// The one that the header gives to x, if any. It is known once a row was read.
  [[nodiscard]] const std::optional<Unit>& unit() const { return unit_; }

  /// Names the line of the last row.
  [[noreturn]] void fail(const std::string& cause) const;

 private:
  int next_character();
  bool read_line();
  void split_line();
  bool read_preamble();
  void choose_columns(const std::vector<std::string>& header);

  std::ifstream file_;
  std::size_t width_;
  std::optional<std::size_t> low_byte_;  // Of each unit of UTF-16.
  bool follows_return_ = false;
  std::size_t line_number_ = 0;
  std::string line_;
  char separator_ = ' ';
  std::vector<std::string> fields_;
  std::optional<Unit> unit_;
  std::size_t field_count_ = 0;
  std::vector<std::size_t> columns_;  // Empty until the first row.
};

}  // namespace rootbox::plugin
