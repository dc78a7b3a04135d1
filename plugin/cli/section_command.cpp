// The subcommand `section`: two operands, or one and its slices.
#include <BRep_Builder.hxx>
#include <TopoDS_Compound.hxx>
#include <chrono>

#include "cli/commands.hpp"
#include "cli/operand.hpp"
#include "cli/output.hpp"
#include "cli/slices.hpp"
#include "cli/table.hpp"
#include "io/write/csv.hpp"
#include "io/write/section_dxf.hpp"
#include "io/write/section_svg.hpp"

namespace rootbox::plugin {
namespace {

// The sections that one command has found.
struct Outcome {
  std::vector<Section> sections;
  Document document;
  /// Of their planes, if the arguments tell it.
  std::optional<gp_Dir> normal;
};

Outcome section_of(const Operand& a, const Operand& b, const Options& options) {
  Outcome outcome;
  outcome.sections.push_back(section(a.geometry, b.geometry, options));
  outcome.document = report(outcome.sections[0], a, b);
  if (const auto& plane = b.plane ? b.plane : a.plane) outcome.normal = plane->Axis().Direction();
  return outcome;
}

Outcome slices_of(const Operand& operand, const Slices& slices, const Options& options) {
  const auto start = std::chrono::steady_clock::now();
  Outcome outcome{slice(operand.geometry, slices.planes(), options), {}, slices.normal()};
  const std::chrono::duration<double> time = std::chrono::steady_clock::now() - start;
  outcome.document = report(outcome.sections, slices.axis, slices.levels, operand, time.count());
  return outcome;
}

// A CSV row. `start` has its first columns, and `curve` the keys of a curve's report, or is empty.
Document row_of(Document start, const Document& contour, Document curve, const Document& unit) {
  start["contour"] = contour;
  for (const char* key : {"kind", "type", "tolerance"}) start[key] = curve[key];
  for (const char* key : {"from", "to"})
    start[key]["point"] = curve[key].is_null() ? Document{nullptr, nullptr, nullptr} : curve[key];
  for (const std::string key : {"a", "b"}) {
    start[key]["support"] = curve[key];
    if (curve.contains(key + "_part")) start[key]["part"] = curve[key + "_part"];
  }
  start["unit"] = unit;
  return start;
}

// Adds a row for each curve, contour by contour, and then for each isolated point.
void add_rows(const Document& section, const Document& start, const Document& unit,
              Document& rows) {
  std::size_t number = 0;
  for (const Document& contour : section["contours"]) {
    ++number;
    for (const Document& index : contour["curves"])
      rows.push_back(row_of(start, number, section["curves"][index.get<std::size_t>()], unit));
  }
  for (const Document& pair : section["points"]) {
    Document point{
        {"kind", "touch"},          {"type", "point"},           {"from", pair["a"]["point"]},
        {"to", pair["a"]["point"]}, {"a", pair["a"]["support"]}, {"b", pair["b"]["support"]}};
    for (const std::string key : {"a", "b"}) {
      if (pair[key].contains("part")) point[key + "_part"] = pair[key]["part"];
    }
    rows.push_back(row_of(start, nullptr, point, unit));
  }
}

std::string csv_of(const Document& document, std::span<const Operand> operands) {
  Document rows = Document::array();
  Document start = Document::object();
  if (document.contains("slices")) {
    for (const Document& slice : document["slices"]) {
      start["level"] = slice["level"];
      add_rows(slice, start, document["unit"], rows);
    }
  } else {
    add_rows(document, start, document["unit"], rows);
  }
  Document example = Document::object();
  if (!operands[0].parts.empty()) example["a_part"] = "";
  if (operands.size() > 1 && !operands[1].parts.empty()) example["b_part"] = "";
  return as_csv(rows, row_of(start, nullptr, example, nullptr));
}

// The compound of a section, or a compound of those of the slices that are not empty.
TopoDS_Shape shape_of(const Outcome& outcome) {
  if (!outcome.document.contains("slices")) return compound_of(outcome.sections[0]);
  const BRep_Builder builder;
  TopoDS_Compound compound;
  builder.MakeCompound(compound);
  for (const Section& section : outcome.sections) {
    if (!section.curves.empty() || !section.points.empty())
      builder.Add(compound, compound_of(section));
  }
  return compound;
}

std::vector<PlanarSection> layers_of(const Outcome& outcome, const std::optional<Slices>& slices) {
  std::vector<PlanarSection> layers;
  for (std::size_t i = 0; i < outcome.sections.size(); ++i) {
    const Section& section = outcome.sections[i];
    layers.push_back(flatten(section, outcome.normal ? *outcome.normal : normal_of(section)));
    if (!slices) continue;
    layers.back().name = {slices->axis, '_'};
    append_number(layers.back().name, slices->levels[i]);
    std::erase(layers.back().name, '+');  // Of an exponent. A name in XML may not have it.
  }
  return layers;
}

}  // namespace

int run_section(const Arguments& arguments) {
  if (arguments.slices.has_value() != arguments.b.empty())
    throw Error("expected A B, or A --slices AXIS:FROM,TO,STEP");
  std::optional<Slices> slices;
  if (arguments.slices) slices.emplace(*arguments.slices);
  const OutputFile output =
      output_of(arguments, {".json", ".csv", ".brep", ".step", ".stp", ".svg", ".dxf"});
  const std::vector<Operand> operands =
      read_each(slices ? std::vector{arguments.a} : std::vector{arguments.a, arguments.b},
                [&](const std::string& name) { return read_operand(name, arguments); });
  const std::optional<Unit> unit = unit_of(operands, arguments);

  Outcome outcome = slices ? slices_of(operands[0], *slices, arguments.options)
                           : section_of(operands[0], operands[1], arguments.options);
  outcome.document["unit"] = report(unit);
  list_skipped(operands, arguments, outcome.document);

  if (output.is(".csv")) output.write(csv_of(outcome.document, operands));
  if (output.is(".svg")) output.write(as_svg(layers_of(outcome, slices), unit));
  if (output.is(".dxf")) output.write(as_dxf(layers_of(outcome, slices), unit));
  if (output.holds_shapes()) {
    if (!output.is(".brep")) std::ranges::for_each(outcome.sections, require_bounded);
    output.write(shape_of(outcome), unit);
  }
  return finish(arguments, output, outcome.document, slices ? slice_table : section_table);
}

}  // namespace rootbox::plugin
