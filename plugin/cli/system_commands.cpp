// The subcommands whose operand is a system of equations.
#include "cli/commands.hpp"
#include "cli/output.hpp"
#include "cli/progress_line.hpp"
#include "cli/table.hpp"
#include "io/write/picture.hpp"
#include "report/numbers.hpp"
#include "system/ranges.hpp"

namespace rootbox::plugin {
namespace {

void set_domain(System& system, const std::string& text) {
  const std::size_t start = text.rfind('=') + 1;  // 0 if there is no name.
  const std::size_t comma = text.find(',', start);
  const auto low = parse_number<double>(text.substr(start, comma - start));
  const auto high =
      comma == std::string::npos ? std::nullopt : parse_number<double>(text.substr(comma + 1));
  if (!low || !high) throw Error("--box " + text + ": expected LOW,HIGH or NAME=LOW,HIGH");
  for (const std::string& name :
       start > 0 ? std::vector{text.substr(0, start - 1)} : system.names()) {
    system.set_domain(name, *low, *high);
  }
}

System read_system(const Arguments& arguments) {
  System system = System::read(arguments.a);
  for (const std::string& domain : arguments.domains) set_domain(system, domain);
  return system;
}

}  // namespace

int run_solve(const Arguments& arguments) {
  const OutputFile output = output_of(arguments, {".json", ".svg"});
  SolveOptions options{arguments.options, lp_engine_called(arguments.lp)};
  options.method = method_called(arguments.method);
  const System system = read_system(arguments);
  std::optional<Picture> picture;
  if (output.is(".svg")) picture.emplace(system.names(), arguments.axes);
  ProgressLine line;
  std::uint64_t boxes = 0;
  if (picture || ProgressLine::is_wanted()) {
    options.progress = [&](const Progress& progress) {
      if (picture) picture->add_examined(progress.box);
      line.show(static_cast<int>(100 * progress.done), "% searched, ", ++boxes, " boxes, ",
                progress.found, " found");
    };
  }
  const Solution solution = solve(system, options);
  line.clear();
  if (picture) output.write(picture->svg(solution));
  return finish(arguments, output, report(solution, system), solution_table);
}

int run_range(const Arguments& arguments) {
  const OutputFile output = output_of(arguments, {".json"});
  const auto ends = [](const std::optional<solver::Interval>& range) {
    return range ? Document{range->low, range->high} : Document();
  };
  Document rows = Document::array();
  const solver::RangeList list = solver::ranges_of(read_system(arguments), arguments.options);
  for (const solver::Ranges& ranges : list.constraints) {
    rows.push_back({{"intervals", ends(ranges.intervals)},
                    {"hyperplanes", ends(ranges.hyperplanes)},
                    {"polytope", ends(ranges.polytope)},
                    {"tensor", ends(ranges.tensor)}});
  }
  return finish(arguments, output, {{"complete", list.is_complete}, {"ranges", rows}}, range_table);
}

}  // namespace rootbox::plugin
