// The subcommands whose operand is a system of equations.
#include "cli/commands.hpp"
#include "cli/operand.hpp"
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

NamedOperands read_geometries(const Arguments& arguments) {
  NamedOperands operands;
  for (const std::string& text : arguments.geometries) {
    const std::size_t sign = text.find('=');
    if (sign == std::string::npos) throw Error("--geometry " + text + ": expected NAME=OPERAND");
    const std::string name = text.substr(0, sign);
    if (!operands.emplace(name, read_operand(text.substr(sign + 1), arguments)).second)
      throw Error("--geometry names " + name + " twice");
  }
  return operands;
}

System system_of(const Arguments& arguments, const NamedOperands& operands = {}) {
  System system = read_system(arguments.a, geometries_of(operands));
  for (const std::string& domain : arguments.domains) set_domain(system, domain);
  return system;
}

}  // namespace

int run_solve(const Arguments& arguments) {
  const OutputFile output = output_of(arguments, {".json", ".svg"});
  SolveOptions options{arguments.options, lp_engine_called(arguments.lp)};
  options.method = arguments.method.value_or(Method::automatic);
  const NamedOperands operands = read_geometries(arguments);
  const System system = system_of(arguments, operands);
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
  Document document = report(solution, system, operands);
  if (!operands.empty()) {
    std::vector<Operand> all;
    for (const auto& [name, operand] : operands) all.push_back(operand);
    document["unit"] = report(unit_of(all, arguments));
    list_skipped(all, arguments, document);
  }
  return finish(arguments, output, document, solution_table);
}

int run_range(const Arguments& arguments) {
  const OutputFile output = output_of(arguments, {".json"});
  const auto ends = [](const std::optional<solver::Interval>& range) {
    return range ? Document{range->low, range->high} : Document();
  };
  Document rows = Document::array();
  const solver::RangeList list = solver::ranges_of(system_of(arguments), arguments.options);
  for (const solver::Ranges& ranges : list.constraints) {
    rows.push_back({{"intervals", ends(ranges.intervals)},
                    {"hyperplanes", ends(ranges.hyperplanes)},
                    {"polytope", ends(ranges.polytope)},
                    {"tensor", ends(ranges.tensor)}});
  }
  return finish(arguments, output, {{"complete", list.is_complete}, {"ranges", rows}}, range_table);
}

}  // namespace rootbox::plugin
