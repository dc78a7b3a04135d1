// The subcommand `clash`: the pairs of solids of one assembly, or of two.
#include <iostream>

#include "cli/commands.hpp"
#include "cli/operand.hpp"
#include "cli/output.hpp"
#include "cli/progress_line.hpp"
#include "cli/table.hpp"
#include "cli/table_text.hpp"
#include "io/read/utf8.hpp"
#include "io/write/clash_page.hpp"
#include "io/write/csv.hpp"
#include "report/clash_report.hpp"
#include "report/literal.hpp"
#include "report/overlap_volume.hpp"

namespace rootbox::plugin {
namespace {

Selection read_solids(const std::string& text, const Arguments& arguments) {
  std::error_code ignored;
  if (!std::filesystem::exists(file_of(text), ignored) && read_literal(text))
    throw Error(text + " has no solid; an operand of clash is a file, or a part of one");
  return read_selection(text, arguments);
}

// "solid 3", or "cover/bolt (solid 3)".
std::string label_of(const Document& solid) {
  const std::string name = printable(solid["name"]);
  const std::string number = support_text(solid["shape"]);
  return name.empty() ? number : name + " (" + number + ")";
}

std::vector<std::string> row_of(std::size_t number, const Document& pair) {
  const auto if_is = [&](Relation relation, const char* key) {
    return has_relation(pair, relation) ? short_text_of(pair[key]) : "-";
  };
  std::vector<std::string> row{std::to_string(number),
                               pair["relation"],
                               if_is(Relation::interfering, "depth"),
                               if_is(Relation::near, "distance"),
                               label_of(pair["a"]),
                               label_of(pair["b"]),
                               short_text_of(pair["point"], " ")};
  if (const auto volume = pair.find("unproved_volume"); volume != pair.end())
    row.push_back(volume->is_null() ? "-" : short_text_of(*volume));
  return row;
}

std::string clash_table(const Document& report) {
  constexpr std::size_t kMostTouching = 50;  // Thousands of fits would scroll the clashes away.
  std::vector<std::vector<std::string>> rows{
      {"pair", "relation", "depth", "distance", "a", "b", "point"}};
  std::size_t touching = 0;
  for (const Document& pair : report["pairs"]) {
    if (has_relation(pair, Relation::touching) && ++touching > kMostTouching) continue;
    rows.push_back(row_of(rows.size(), pair));
  }
  if (rows.back().size() > rows[0].size()) rows[0].emplace_back("volume (not proved)");
  std::string text = rows.size() > 1 ? aligned(rows) : "";
  if (touching > kMostTouching)
    text += std::to_string(touching - kMostTouching) + " more touching; --json lists them\n";
  return text + count_of(report["solids"], "solid") + ": " + tally_of(report) + ", " +
         verdict(report);
}

std::string csv_of(const Document& document, bool has_volumes) {
  Document rows = document["pairs"];
  for (Document& row : rows) row["unit"] = document["unit"];
  const Document solid{{"shape", nullptr}, {"name", nullptr}};
  Document example = report(Clash(), solid, solid);
  if (has_volumes) example["unproved_volume"] = nullptr;
  example["unit"] = nullptr;
  return as_csv(rows, example);
}

Clashes check(std::span<const Selection> operands, double gap, ClashOptions options) {
  ProgressLine progress;
  options.on_pair = [&](std::size_t done, std::size_t total) {
    progress.show(done, " of ", total, " distinct pairs");
  };
  const Assembly a(operands[0].parts);
  return operands.size() == 1 ? clashes(a, gap, options)
                              : clashes(a, Assembly(operands[1].parts), gap, options);
}

}  // namespace

int run_clash(const Arguments& arguments) {
  const OutputFile output = output_of(arguments, {".html", ".json", ".csv"});
  std::vector operands{read_solids(arguments.a, arguments)};
  if (!arguments.b.empty()) operands.push_back(read_solids(arguments.b, arguments));
  const Selection& a = operands.front();
  const Selection& b = operands.back();
  ClashOptions options = arguments.options;
  options.allow = arguments.allow.value_or(options.allow);
  options.pair_time_limit = arguments.pair_time_limit.value_or(options.pair_time_limit);

  const Clashes result = check(operands, arguments.gap, options);
  Document document = report(result, a.whole, b.whole);
  if (arguments.volume) add_volumes(result, options, document);
  document["unit"] =
      report(a.has_unit || b.has_unit ? arguments.unit.value_or(Unit()) : arguments.unit);
  std::vector<std::string> skipped = a.skipped;
  skipped.insert(skipped.end(), b.skipped.begin(), b.skipped.end());
  list_skipped(skipped, arguments, document);
  for (const Document& solid : document["open"]) {
    std::cerr << "rootbox: " << file_of(solid["operand"] == "a" ? arguments.a : arguments.b) << ": "
              << label_of(solid)
              << " is open, so it has no inside and is not checked; BRepBuilderAPI_Sewing closes "
                 "small gaps\n";
  }

  if (output.is(".csv")) output.write(csv_of(document, arguments.volume));
  if (output.is(".html")) {
    const std::string title = arguments.a + (arguments.b.empty() ? "" : " and " + arguments.b);
    output.write(clash_page(as_utf8(title), result, document, arguments.gap, options));
  }
  const int status = finish(arguments, output, document, clash_table);
  const auto is_clash = [](const Clash& pair) {
    return pair.relation == Relation::interfering || pair.relation == Relation::near;
  };
  return std::ranges::any_of(result.pairs, is_clash) ? kConflict : status;
}

}  // namespace rootbox::plugin
