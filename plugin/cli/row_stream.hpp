// Writes the rows of a batch as they come, as a table, CSV, JSON or shapes.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <variant>
#include <vector>

#include "cli/commands.hpp"
#include "cli/output.hpp"
#include "io/write/draft.hpp"

namespace rootbox::plugin {

/// With `-o` the rows go to that file, and only the summary to the standard output.
class RowStream {
 public:
  using Cell = std::variant<double, std::string>;

  /// On an assembly, each row ends with the column `part`. Throws Error if the file cannot be
  /// written.
  RowStream(const Arguments& arguments, const std::optional<Unit>& unit,
            std::vector<std::string> names, const Locator& locator);

  /// Adds a row for a place on `support`. Each other argument is a function that makes the row in
  /// one format, and only the one for the output's format is called. Shapes for BREP and STEP are
  /// kept until `finish`.
  template <class Cells, class Object, class Shape>
  void add(const TopoDS_Shape& support, Cells cells, Object object, Shape polyline) {
    if (format_ == Format::shapes) {
      if (Polyline made = polyline(); !made.empty()) polylines_.push_back(std::move(made));
    } else if (format_ == Format::json) {
      text_ += (std::exchange(is_first_, false) ? "\n" : ",\n") + object().dump();
    } else {
      add_cells(cells(), locator_.part_of(support));
    }
  }

  void flush();

  /// `summary` has `complete`, `count` and `stats`. Returns the exit status.
  int finish(Document summary, const std::string& noun);

 private:
  enum class Format : std::uint8_t { table, csv, json, shapes };

  void add_cells(const std::vector<Cell>& cells, const std::string& part);

  const Locator& locator_;
  bool prints_json_;
  std::optional<Unit> unit_;
  std::string unit_cell_;
  OutputFile output_;
  Format format_ = Format::shapes;
  std::optional<Draft> draft_;
  std::string text_;
  bool is_first_ = true;
  Polylines polylines_;
};

}  // namespace rootbox::plugin
