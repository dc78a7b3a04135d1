// The output of a batch, written as it comes.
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

  /// Throws Error if the file cannot be written.
  RowStream(const Arguments& arguments, const std::optional<Unit>& unit,
            std::vector<std::string> names);

  /// Each row is given in the form that the output has. Those of BREP and STEP are kept to the end.
  template <class Cells, class Object, class Shape>
  void add(Cells cells, Object object, Shape polyline) {
    if (form_ == Form::shapes) {
      if (Polyline made = polyline(); !made.empty()) figures_.push_back(std::move(made));
    } else if (form_ == Form::json) {
      text_ += (std::exchange(is_first_, false) ? "\n" : ",\n") + object().dump();
    } else {
      add_cells(cells());
    }
  }

  void flush();

  /// `summary` has `complete`, `count` and `stats`. Returns the exit status.
  int finish(Document summary, const std::string& noun);

 private:
  enum class Form : std::uint8_t { table, csv, json, shapes };

  void add_cells(const std::vector<Cell>& cells);

  bool prints_json_;
  std::optional<Unit> unit_;
  std::string row_end_ = "\n";
  OutputFile output_;
  Form form_ = Form::shapes;
  std::optional<Draft> draft_;
  std::string text_;
  bool is_first_ = true;
  Polylines figures_;
};

}  // namespace rootbox::plugin
