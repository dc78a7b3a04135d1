#include "cli/row_stream.hpp"

#include <array>
#include <charconv>

#include "cli/operand.hpp"
#include "cli/table.hpp"
#include "io/write/csv.hpp"

namespace rootbox::plugin {

RowStream::RowStream(const Arguments& arguments, const std::optional<Unit>& unit,
                     std::vector<std::string> names)
    : prints_json_(arguments.json),
      unit_(unit),
      output_(output_of(arguments, {".csv", ".json", ".brep", ".step", ".stp"})) {
  if (!arguments.output) form_ = arguments.json ? Form::json : Form::table;
  if (output_.is(".csv") || output_.is(".json")) {
    form_ = output_.is(".csv") ? Form::csv : Form::json;
    draft_.emplace(*arguments.output);
  }
  if (form_ == Form::json) text_ = R"({"rows":[)";
  if (form_ == Form::csv) row_end_ = ",unit\n";
  if (form_ == Form::table || form_ == Form::csv) add_cells({names.begin(), names.end()});
  if (form_ == Form::csv) row_end_ = ',' + std::string(unit ? unit->name : "") + '\n';
}

void RowStream::add_cells(const std::vector<Cell>& cells) {
  constexpr std::size_t kColumn = 13;
  for (const Cell& cell : cells) {
    const std::size_t start = text_.size();
    if (const std::string* word = std::get_if<std::string>(&cell)) {
      text_ += word->empty() && form_ == Form::table ? "-" : *word;
    } else if (form_ == Form::csv) {
      append_number(text_, std::get<double>(cell));
    } else {
      std::array<char, 32> digits{};
      text_.append(digits.data(),
                   std::to_chars(digits.begin(), digits.end(), std::get<double>(cell) + 0.0,
                                 std::chars_format::general, 7)
                       .ptr);
    }
    if (&cell == &cells.back()) break;
    if (form_ == Form::table) text_.resize(std::max(text_.size(), start + kColumn), ' ');
    text_ += form_ == Form::csv ? ',' : ' ';
  }
  text_ += row_end_;
}

void RowStream::flush() {
  draft_ ? draft_->write(text_) : print(text_);
  text_.clear();
}

int RowStream::finish(Document summary, const std::string& noun) {
  summary["unit"] = report(unit_);
  if (form_ == Form::json) text_ += "\n]," + summary.dump().substr(1) + '\n';
  flush();
  if (draft_) draft_->publish();
  if (form_ == Form::shapes) output_.write(compound_of(figures_), unit_);
  if (!prints_json_) print(count_of(summary["count"], noun) + ", " + verdict(summary));
  if (prints_json_ && (draft_ || form_ == Form::shapes)) print(summary.dump() + '\n');
  return summary["complete"] ? kComplete : kStopped;
}

}  // namespace rootbox::plugin
