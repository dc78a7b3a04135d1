#include "cli/row_stream.hpp"

#include <array>
#include <charconv>

#include "cli/operand.hpp"
#include "cli/table.hpp"
#include "cli/table_text.hpp"
#include "io/write/csv.hpp"

namespace rootbox::plugin {

RowStream::RowStream(const Arguments& arguments, const std::optional<Unit>& unit,
                     std::vector<std::string> names, const Locator& locator)
    : locator_(locator),
      prints_json_(arguments.json),
      unit_(unit),
      output_(output_of(arguments, {".csv", ".json", ".brep", ".step", ".stp"})) {
  if (!arguments.output) format_ = arguments.json ? Format::json : Format::table;
  if (output_.is(".csv") || output_.is(".json")) {
    format_ = output_.is(".csv") ? Format::csv : Format::json;
    draft_.emplace(*arguments.output);
  }
  if (format_ == Format::json) text_ = R"({"rows":[)";
  if (format_ == Format::csv) unit_cell_ = ",unit";
  if (format_ == Format::table || format_ == Format::csv)
    add_cells({names.begin(), names.end()}, "part");
  if (format_ == Format::csv) unit_cell_ = ',' + std::string(unit ? unit->name : "");
}

void RowStream::add_cells(const std::vector<Cell>& cells, const std::string& part) {
  // Rows are printed before all are known, so a column has the fixed width of -1.234567e-10.
  constexpr int kDigits = 7;
  constexpr std::size_t kColumn = 13;
  for (const Cell& cell : cells) {
    const std::size_t start = text_.size();
    if (const std::string* word = std::get_if<std::string>(&cell)) {
      text_ += word->empty() && format_ == Format::table ? "-" : *word;
    } else if (format_ == Format::csv) {
      append_number(text_, std::get<double>(cell));
    } else {
      std::array<char, kLongestNumber> digits{};
      text_.append(digits.data(),
                   std::to_chars(digits.data(), digits.data() + digits.size(),
                                 std::get<double>(cell) + 0.0, std::chars_format::general, kDigits)
                       .ptr);
    }
    if (&cell == &cells.back() && (format_ == Format::csv || !locator_.has_parts())) break;
    if (format_ == Format::table) text_.resize(std::max(text_.size(), start + kColumn), ' ');
    text_ += format_ == Format::csv ? ',' : ' ';
  }
  text_ += unit_cell_;
  if (locator_.has_parts())
    text_ += format_ == Format::csv ? ',' + csv_text(part) : printable(part);
  text_ += '\n';
}

void RowStream::flush() {
  draft_ ? draft_->write(text_) : print(text_);
  text_.clear();
}

int RowStream::finish(Document summary, const std::string& noun) {
  summary["unit"] = report(unit_);
  if (format_ == Format::json) text_ += "\n]," + summary.dump().substr(1) + '\n';
  flush();
  if (draft_) draft_->publish();
  if (format_ == Format::shapes) output_.write(compound_of(polylines_), unit_);
  if (!prints_json_) print(count_of(summary["count"], noun) + ", " + verdict(summary));
  if (prints_json_ && (draft_ || format_ == Format::shapes)) print(summary.dump() + '\n');
  return summary["complete"] ? kComplete : kStopped;
}

}  // namespace rootbox::plugin
