// Tables of points and rays as people save them. docs/command-line.md lists the forms.
#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "io/read/points/row_reader.hpp"
#include "io/read/points/table_layout.hpp"

namespace rootbox::plugin {

/// Reads one row at a time, so a file may be of any length.
class NumberTable : public RowReader {
 public:
  /// A row has x, y and z, and with a `width` of 6 also dx, dy and dz.
  NumberTable(const std::filesystem::path& path, std::size_t width)
      : RowReader(path), width_(width) {}

  std::optional<Row> next() override;
  [[nodiscard]] std::optional<Unit> unit() const override { return layout_.unit; }

 private:
  bool read_preamble();
  bool read_row();
  double read_number(std::size_t column);
  void check_count_of_fields() const;
  void check_guess() const;

  std::size_t width_;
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
