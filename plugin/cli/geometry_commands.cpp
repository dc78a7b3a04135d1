// The subcommands whose operands are geometry.
#include <BRepBndLib.hxx>
#include <Bnd_Box.hxx>
#include <iostream>

#include "api/access.hpp"
#include "cli/commands.hpp"
#include "cli/operand.hpp"
#include "cli/output.hpp"
#include "cli/table.hpp"
#include "io/write/csv.hpp"
#include "io/write/drawing.hpp"
#include "solid/inside.hpp"

namespace rootbox::plugin {
namespace {

// The operands and the output file of one command.
class Job {
 public:
  Job(const Arguments& arguments, const std::vector<std::string>& names,
      const std::vector<std::string>& extensions = {".json", ".brep", ".step", ".stp", ".csv",
                                                    ".svg"})
      : arguments_(arguments),
        output_(output_of(arguments, extensions)),
        operands_(read_each(
            names, [&](const std::string& name) { return read_operand(name, arguments); })),
        unit_(unit_of(operands_, arguments)) {}

  [[nodiscard]] std::span<const Operand> operands() const { return operands_; }
  [[nodiscard]] const Operand& a() const { return operands_.front(); }
  [[nodiscard]] const Operand& b() const { return operands_.back(); }

  // Writes the output file, unless it is JSON. `rows_of(report)` gives the rows of a CSV. Its
  // header comes from `example`, a report with one row, since the real report may have none.
  void write(const Polylines& polylines, Document (*rows_of)(const Document&),
             const Document& document, const Document& example,
             const std::vector<bool>& faint = {}) const {
    const auto rows_with_unit = [&](const Document& source) {
      Document rows = rows_of(source);
      for (Document& row : rows) row["unit"] = report(unit_);
      return rows;
    };
    if (output_.is(".csv"))
      output_.write(as_csv(rows_with_unit(document), rows_with_unit(example)[0]));
    if (output_.is(".svg")) output_.write(top_view_of(operands_, polylines, faint));
    if (output_.holds_shapes()) output_.write(compound_of(polylines), unit_);
  }

  // An open solid leaves a result incomplete, since nothing is known to lie inside or outside it.
  void name_open_solids() const {
    for (const Operand& operand : operands_) {
      const auto cause =
          adapters::open_solid_near(GeometryAccess::model(operand.geometry), solver::kWholeSpace);
      if (cause) std::cerr << "rootbox: " << *cause << '\n';
    }
  }

  int finish(Document document, std::string (*table)(const Document&)) const {
    document["unit"] = report(unit_);
    list_skipped(operands_, arguments_, document);
    return plugin::finish(arguments_, output_, document, table);
  }

 private:
  const Arguments& arguments_;
  OutputFile output_;
  std::vector<Operand> operands_;
  std::optional<Unit> unit_;
};

std::vector<std::string> both(const Arguments& arguments) {
  if (arguments.b.empty()) throw Error("B is required");
  return {arguments.a, arguments.b};
}

Document hit_rows(const Document& document) {
  Document rows = document["hits"];
  for (const Document& overlap : document["overlaps"]) {
    for (const auto& [end, hit] : overlap.items()) {
      rows.push_back(hit);
      rows.back()["kind"] = "overlap_" + end;
    }
  }
  return rows;
}

Document pair_rows(const Document& document) {
  Document rows = Document::array();
  for (const Document& pair : document["pairs"])
    rows.push_back({{"distance", document["distance"]}, {"a", pair["a"]}, {"b", pair["b"]}});
  return rows;
}

Document clearance_rows(const Document& document) {
  return document["closer"] ? Document::array({document["pair"]}) : Document::array();
}

Document extremum_rows(const Document& document) { return document["extrema"]; }

Document bounce_rows(const Document& document) {
  Document rows = Document::array();
  std::size_t number = 0;
  for (const Document& trap : document["traps"]) {
    ++number;
    for (const Document& bounce : trap["bounces"]) {
      rows.push_back({{"trap", number},
                      {"length", trap["length"]},
                      {"blocked", trap["blocked"]},
                      {"continuum", trap["continuum"]}});
      rows.back().update(bounce);
    }
  }
  // All rows need the same keys, though only some of the mirrors may be on an assembly.
  if (std::ranges::any_of(rows, [](const Document& row) { return row.contains("part"); })) {
    for (Document& row : rows) row.emplace("part", "");
  }
  return rows;
}

// The parts that the point is inside or on.
Document parts_at(const Operand& point, std::span<const Part> parts, const Options& options) {
  const solver::Vec3 at = middle(GeometryAccess::model(point.geometry).bounds());
  Document list = Document::array();
  for (const Part& part : parts) {
    Bnd_Box box;
    BRepBndLib::Add(part.shape, box, false);
    box.Enlarge(options.tolerance.value_or(0));
    if (box.IsOut(gp_Pnt(at.x, at.y, at.z))) continue;
    const Geometry geometry(part.shape);
    const adapters::Model& solids = GeometryAccess::solids(geometry);
    if (!solids.has_solids() || adapters::open_solid_near(solids, box_of(at))) continue;
    const Document state = report(classify(point.geometry, geometry, options))["state"];
    if (state == "inside" || state == "on") list.push_back({{"state", state}, {"part", part.name}});
  }
  return list;
}

int run_clearance(const Arguments& arguments) {
  const Job job(arguments, both(arguments));
  const Clearance result =
      clearance(job.a().geometry, job.b().geometry, *arguments.closer_than, arguments.options);
  if (!result.complete) job.name_open_solids();
  const Document document = report(result, job.a(), job.b());
  job.write(polylines_of(result), clearance_rows, document,
            report(Clearance{true, true, LocationPair(), false, {}}, job.a(), job.b()));
  return job.finish(document, clearance_table);
}

}  // namespace

int run_intersect(const Arguments& arguments) {
  if (arguments.table) return run_rays(arguments);
  const bool is_self = arguments.b.empty();
  const Job job(arguments, is_self ? std::vector{arguments.a} : both(arguments));
  if (is_self && arguments.method) throw Error("--method needs two operands");
  const Intersection result =
      is_self ? intersect(job.a().geometry, arguments.options)
      : arguments.method
          ? intersect(job.a().geometry, job.b().geometry, *arguments.method, arguments.options)

          : intersect(job.a().geometry, job.b().geometry, arguments.options);
  const Document document = report(result, job.a(), job.b());
  Intersection example;
  example.hits.resize(1);
  job.write(polylines_of(result), hit_rows, document, report(example, job.a(), job.b()));
  return job.finish(document, intersection_table);
}

int run_classify(const Arguments& arguments) {
  const Job job(arguments, both(arguments), {".json"});
  Document document = report(classify(job.a().geometry, job.b().geometry, arguments.options));
  if (!job.b().parts.empty())
    document["parts"] = parts_at(job.a(), job.b().parts, arguments.options);
  return job.finish(std::move(document), classification_table);
}

int run_closest(const Arguments& arguments) {
  if (arguments.table) return run_points(arguments);
  if (arguments.closer_than) return run_clearance(arguments);
  const Job job(arguments, both(arguments));
  const Distance result = closest(job.a().geometry, job.b().geometry, arguments.options);
  if (!result.complete) job.name_open_solids();
  const Document document = report(result, job.a(), job.b());
  Distance example;
  example.pairs.resize(1);
  job.write(polylines_of(result), pair_rows, document, report(example, job.a(), job.b()));
  return job.finish(document, distance_table);
}

int run_extrema(const Arguments& arguments) {
  const Job job(arguments, both(arguments));
  const Extrema result =
      arguments.method
          ? extrema(job.a().geometry, job.b().geometry, *arguments.method, arguments.options)
          : extrema(job.a().geometry, job.b().geometry, arguments.options);
  const Document document = report(result, job.a(), job.b());
  Extrema example;
  example.extrema.resize(1);
  job.write(polylines_of(result), extremum_rows, document, report(example, job.a(), job.b()));
  return job.finish(document, extrema_table);
}

int run_raytrap(const Arguments& arguments) {
  const Job job(arguments, arguments.mirrors);
  const RayTraps result =
      arguments.method
          ? ray_traps(geometries_of(job.operands()), *arguments.method, arguments.options)
          : ray_traps(geometries_of(job.operands()), arguments.options);
  const Document document = report(result, job.operands());
  std::vector<bool> blocked;
  for (const Trap& trap : result.traps) blocked.push_back(trap.blocked);
  RayTraps example;
  example.traps.emplace_back().bounces.resize(job.operands().size());
  job.write(polylines_of(result), bounce_rows, document, report(example, job.operands()), blocked);
  return job.finish(document, trap_table);
}

}  // namespace rootbox::plugin
