// What the lines above a table say of its columns.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "io/read/points/table_fields.hpp"
#include "io/read/unit.hpp"

namespace rootbox::plugin {

struct TableLayout {
  std::vector<std::size_t> columns;  ///< Of x, y and z, and then of dx, dy and dz.
  bool is_named = false;             ///< If not, they are the first numbers of a row.
  std::optional<Unit> unit;
  std::optional<std::size_t> unit_column;
};

/// Throws Error if the header leaves it open which `width` fields to read.
TableLayout layout_of(std::span<const std::string> preamble, char separator,
                      const Fields& first_row, std::size_t width);

/// What to do about such an error.
std::string advice_to_name(std::size_t width);

}  // namespace rootbox::plugin
