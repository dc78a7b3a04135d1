#include "report/sketch_job.hpp"

#include <BRep_Builder.hxx>
#include <TopExp.hxx>
#include <TopoDS_Compound.hxx>

#include "limits/budget.hpp"
#include "report/literal.hpp"
#include "report/numbers.hpp"
#include "sketch/model/definition.hpp"
#include "topology/shape_index.hpp"

namespace rootbox::plugin {
namespace {

std::vector<double> numbers_in(const std::string& text) {
  std::vector<double> numbers;
  for (const std::string& field : split(text, ',')) {
    const std::optional<double> number = parse_number<double>(field);
    if (!number) throw Error("'" + field + "' is not a number");
    numbers.push_back(*number);
  }
  return numbers;
}

std::pair<std::string, std::string> sides_of(const std::string& edit) {
  const std::size_t sign = edit.rfind('=');
  if (sign == std::string::npos) throw Error("expected a name, = and a value");
  return {edit.substr(0, sign), edit.substr(sign + 1)};
}

SketchResult set(Sketch& sketch, const std::vector<std::string>& settings,
                 const SketchOptions& options) {
  std::map<std::string, SketchValue> values;
  for (const std::string& setting : settings) {
    const auto [name, text] = adapters::naming("edit", setting, [&] { return sides_of(setting); });
    const std::optional<double> number = parse_number<double>(text);
    values.insert_or_assign(name, number ? SketchValue(*number) : text);
  }
  return sketch.set_values(values, options);
}

SketchResult drag(Sketch& sketch, const std::string& text, const SketchOptions& options) {
  const auto [point, target] = sides_of(text);
  const std::vector<double> at = numbers_in(target);
  if (at.size() != 2 && at.size() != 3) throw Error("expected two or three coordinates");
  return at.size() == 2 ? sketch.drag(point, gp_Pnt2d(at[0], at[1]), options)
                        : sketch.drag(point, gp_Pnt(at[0], at[1], at[2]), options);
}

Box region_in(const std::string& text) {
  const std::vector<double> ends = numbers_in(text);
  if (ends.size() != 4 && ends.size() != 6) throw Error("expected XLOW,XHIGH,YLOW,YHIGH");
  Box region;
  for (std::size_t i = 0; i < ends.size(); i += 2) region.push_back({ends[i], ends[i + 1]});
  return region;
}

}  // namespace

SketchResult run_job(const SketchJob& job, Sketch& sketch) {
  SketchOptions options = job.options;
  if (job.region)
    options.region =
        adapters::naming("region", *job.region, [&] { return region_in(*job.region); });
  SketchOptions editing = options;
  editing.all = false;
  // The steps share one time limit.
  solver::validate(options);
  const solver::Budget clock(options);
  const auto in_time_left = [&](SketchOptions step) {
    if (step.time_limit) step.time_limit = std::max(0.0, *step.time_limit - clock.stats().seconds);
    return step;
  };
  std::uint64_t boxes = 0;
  bool has_jumped = false;
  const auto noted = [&](SketchResult step) {
    boxes += step.stats.boxes;
    has_jumped = has_jumped || step.jumped;
    return step;
  };
  if (!job.settings.empty() || !job.drags.empty()) noted(sketch.solve(editing));
  SketchResult result = job.settings.empty()
                            ? SketchResult{}
                            : noted(set(sketch, job.settings, in_time_left(editing)));
  const std::optional<SketchLimit> limit = result.limit;
  bool have_drags_ended = true;
  for (const std::string& edit : job.drags) {
    if (result.status != SketchStatus::solved) break;
    result = noted(
        adapters::naming("edit", edit, [&] { return drag(sketch, edit, in_time_left(editing)); }));
    have_drags_ended = have_drags_ended && result.complete;
  }
  if (result.status == SketchStatus::solved) result = noted(sketch.solve(in_time_left(options)));
  result.complete = result.complete && have_drags_ended;
  result.jumped = has_jumped && result.status == SketchStatus::solved;
  result.limit = limit;
  result.stats = {clock.stats().seconds, boxes};
  return result;
}

TopoDS_Shape compound_of(const SketchShapes& shapes) {
  const BRep_Builder builder;
  TopoDS_Compound compound;
  builder.MakeCompound(compound);
  for (const TopoDS_Face& face : shapes.faces) builder.Add(compound, face);
  adapters::ShapeIndex used;
  TopExp::MapShapes(compound, TopAbs_WIRE, used);
  for (const TopoDS_Wire& wire : shapes.wires) {
    if (!used.Contains(wire)) builder.Add(compound, wire);
  }
  return compound;
}

}  // namespace rootbox::plugin
