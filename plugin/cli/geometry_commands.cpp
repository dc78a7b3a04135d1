// The subcommands whose operands are geometry.
#include "cli/commands.hpp"
#include "cli/csv.hpp"
#include "cli/drawing.hpp"
#include "cli/operand.hpp"
#include "cli/output.hpp"
#include "cli/table.hpp"

namespace rootbox::plugin {
namespace {

OutputFile figure_file(const Arguments& arguments) {
  return {arguments.output, {".json", ".brep", ".step", ".stp", ".csv", ".svg"}};
}

// `rows` are those of the CSV.
void write_figures(const OutputFile& output, std::span<const Operand> operands,
                   const Figures& figures, const Document& rows,
                   const std::vector<bool>& faint = {}) {
  if (output.is(".csv")) output.write(as_csv(rows));
  if (output.is(".svg")) output.write(plan_of(operands, figures, faint));
  if (output.holds_shapes()) output.write(compound_of(figures));
}

std::array<Operand, 2> both_operands(const Arguments& arguments) {
  if (arguments.b.empty()) throw Error("B is required");
  return {read_operand(arguments.a), read_operand(arguments.b)};
}

int run_clearance(const Arguments& arguments, const OutputFile& output,
                  const std::array<Operand, 2>& operands) {
  const auto& [a, b] = operands;
  const Clearance result =
      clearance(a.geometry, b.geometry, *arguments.closer_than, arguments.options);
  const Document document = report(result, a, b);
  write_figures(output, operands, figures_of(result),
                result.pair ? Document::array({document["pair"]}) : Document::array());
  return finish(arguments, output, document, clearance_table);
}

}  // namespace

int run_intersect(const Arguments& arguments) {
  if (arguments.table) return run_rays(arguments);
  const OutputFile output = figure_file(arguments);
  const Operand a = read_operand(arguments.a);
  const Operand b = arguments.b.empty() ? a : read_operand(arguments.b);
  const Intersection result = arguments.b.empty()
                                  ? intersect(a.geometry, arguments.options)
                                  : intersect(a.geometry, b.geometry, arguments.options);
  const Document document = report(result, a, b);
  Document rows = document["hits"];
  for (const Document& overlap : document["overlaps"]) {
    for (const auto& [end, hit] : overlap.items()) {
      rows.push_back(hit);
      rows.back()["kind"] = "overlap_" + end;
    }
  }
  write_figures(output, std::array{a, b}, figures_of(result), rows);
  return finish(arguments, output, document, intersection_table);
}

int run_classify(const Arguments& arguments) {
  const OutputFile output(arguments.output, {".json"});
  const auto [point, solid] = both_operands(arguments);
  return finish(arguments, output,
                report(classify(point.geometry, solid.geometry, arguments.options)),
                classification_table);
}

int run_closest(const Arguments& arguments) {
  if (arguments.table) return run_points(arguments);
  const OutputFile output = figure_file(arguments);
  const std::array<Operand, 2> operands = both_operands(arguments);
  if (arguments.closer_than) return run_clearance(arguments, output, operands);
  const Distance result = closest(operands[0].geometry, operands[1].geometry, arguments.options);
  const Document document = report(result, operands[0], operands[1]);
  Document rows = Document::array();
  for (const Document& pair : document["pairs"])
    rows.push_back({{"distance", result.distance}, {"a", pair["a"]}, {"b", pair["b"]}});
  write_figures(output, operands, figures_of(result), rows);
  return finish(arguments, output, document, distance_table);
}

int run_extrema(const Arguments& arguments) {
  const OutputFile output = figure_file(arguments);
  const std::array<Operand, 2> operands = both_operands(arguments);
  const Extrema result = extrema(operands[0].geometry, operands[1].geometry, arguments.options);
  const Document document = report(result, operands[0], operands[1]);
  write_figures(output, operands, figures_of(result), document["extrema"]);
  return finish(arguments, output, document, extrema_table);
}

int run_raytrap(const Arguments& arguments) {
  const OutputFile output = figure_file(arguments);
  const std::vector<Operand> mirrors = read_each(arguments.mirrors, read_operand);
  const RayTraps result = ray_traps(geometries_of(mirrors), arguments.options);
  const Document document = report(result, mirrors);
  Document rows = Document::array();
  std::vector<bool> blocked;
  for (const Document& trap : document["traps"]) {
    blocked.push_back(trap["blocked"]);
    for (const Document& bounce : trap["bounces"]) {
      rows.push_back({{"trap", blocked.size()},
                      {"length", trap["length"]},
                      {"blocked", trap["blocked"]},
                      {"continuum", trap["continuum"]}});
      rows.back().update(bounce);
    }
  }
  write_figures(output, mirrors, figures_of(result), rows, blocked);
  return finish(arguments, output, document, trap_table);
}

}  // namespace rootbox::plugin
