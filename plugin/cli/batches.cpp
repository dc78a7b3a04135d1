// The batch subcommands, `closest --points` and `intersect --rays`: one query for each row of a
// table, answered and written in chunks.
#include <chrono>

#include "cli/commands.hpp"
#include "cli/operand.hpp"
#include "cli/progress_line.hpp"
#include "cli/row_stream.hpp"
#include "io/read/points/row_file.hpp"
#include "io/write/csv.hpp"
#include "report/literal.hpp"

namespace rootbox::plugin {
namespace {

using Row = RowReader::Row;
using Cells = std::vector<RowStream::Cell>;

constexpr std::size_t kPointColumns = 3;  // x, y, z.
constexpr std::size_t kRayColumns = 6;    // x, y, z, dx, dy, dz.

gp_Pnt point_in(const Row& row) { return {row[0], row[1], row[2]}; }
gp_Ax1 ray_in(const Row& row) {
  return axis_through(point_in(row).XYZ(), {row[3], row[4], row[5]});
}

// The table is read twice, so that a bad row is met before anything is written.
class Batch {
 public:
  Batch(const std::string& name, std::size_t width) : file_(name), width_(width) {
    try {
      const std::unique_ptr<RowReader> table = file_.open(width);
      for (; const std::optional<Row> row = table->next(); ++total_) {
        if (width == kRayColumns && (*row)[3] == 0 && (*row)[4] == 0 && (*row)[5] == 0)
          table->fail("the direction is zero");
      }
      if (total_ == 0) throw Error("it has no row of " + std::to_string(width) + " numbers");
      unit_ = table->unit();
    } catch (const Error& error) {
      throw Error(name + ": " + error.what());
    }
  }

  // The unit of the table and the model. Throws Error if theirs differ.
  [[nodiscard]] std::optional<Unit> unit_with(const Operand& model,
                                              const Arguments& arguments) const {
    const std::optional<Unit> unit = unit_of({&model, 1}, arguments);
    if (!unit || !unit_ || unit == unit_) return unit ? unit : unit_;
    const std::string own(unit_->name);
    throw Error(*arguments.table + ": the table says " + own + ", and lengths are in " +
                std::string(unit->name) + "; pass --unit " + own);
  }

  // `solve(inputs, options)` answers a chunk, and `write(number, input, answer)` takes each answer.
  template <class Input, class Solve, class Write>
  Document run(Input (*read)(const Row&), Options options, RowStream& out, Solve solve,
               Write write) {
    // Enough rows to keep all threads busy, and few enough to bound memory and show progress.
    constexpr std::size_t kChunk = 8192;
    const std::optional<double> limit = options.time_limit;
    const std::unique_ptr<RowReader> table = file_.open(width_);
    ProgressLine progress;
    std::size_t count = 0;
    bool complete = true;
    double seconds = 0;
    for (bool is_stopped = false; count < total_ && !is_stopped;) {
      std::vector<Input> inputs;
      for (std::optional<Row> row; inputs.size() < kChunk && (row = table->next());)
        inputs.push_back(read(*row));
      if (limit && count > 0) options.time_limit = std::max(0.0, *limit - seconds);
      const auto start = std::chrono::steady_clock::now();
      const auto answers = solve(inputs, options);
      seconds += std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
      is_stopped = inputs.empty() || (limit && seconds >= *limit) || options.cancelled();
      for (std::size_t i = 0; i < answers.size() && (answers[i].complete || !is_stopped); ++i) {
        write(++count, inputs[i], answers[i]);
        complete = complete && answers[i].complete;
      }
      progress.clear();
      out.flush();
      progress.show(100 * count / total_, "% of ", total_, " rows");
    }
    return {{"complete", complete && count == total_},
            {"count", count},
            {"stats", {{"seconds", seconds}}}};
  }

 private:
  RowFile file_;
  std::size_t width_;
  std::optional<Unit> unit_;
  std::size_t total_ = 0;
};

Operand only_operand(const Arguments& arguments) {
  if (!arguments.b.empty())
    throw Error("the table takes the place of operand A, so give only one operand");
  return read_operand(arguments.a, arguments);
}

}  // namespace

int run_points(const Arguments& arguments) {
  Batch batch(*arguments.table, kPointColumns);
  const Operand model = only_operand(arguments);
  const Locator locate(model);
  RowStream out(arguments, batch.unit_with(model, arguments),
                {"row", "x", "y", "z", "distance", "foot_x", "foot_y", "foot_z", "normal_x",
                 "normal_y", "normal_z", "support", "u", "v", "complete"},
                locate);
  const auto write = [&](std::size_t number, const gp_Pnt& p, const Projection& answer) {
    const gp_Pnt& foot = answer.foot.point;
    const gp_Vec& n = answer.normal;
    out.add(
        answer.foot.support,
        [&]() -> Cells {
          return {std::to_string(number),
                  p.X(),
                  p.Y(),
                  p.Z(),
                  answer.distance,
                  foot.X(),
                  foot.Y(),
                  foot.Z(),
                  n.X(),
                  n.Y(),
                  n.Z(),
                  support_text(locate.name_of(answer.foot.support)),
                  answer.foot.u,
                  answer.foot.v,
                  answer.complete ? "true" : "false"};
        },
        [&]() -> Document {
          return {{"row", number},
                  {"point", {p.X(), p.Y(), p.Z()}},
                  {"complete", answer.complete},
                  {"distance", answer.distance},
                  {"foot", locate(answer.foot)},
                  {"normal", {n.X(), n.Y(), n.Z()}}};
        },
        [&] { return std::isfinite(answer.distance) ? segment(p, foot) : Polyline(); });
  };
  const auto solve = [&](const std::vector<gp_Pnt>& points, const Options& options) {
    return project(points, model.geometry, options);
  };
  Document summary = batch.run(point_in, arguments.options, out, solve, write);
  list_skipped(std::span(&model, 1), arguments, summary);
  return out.finish(std::move(summary), "point");
}

int run_rays(const Arguments& arguments) {
  Batch batch(*arguments.table, kRayColumns);
  const Operand model = only_operand(arguments);
  const Locator locate(model);
  RowStream out(arguments, batch.unit_with(model, arguments),
                {"row", "kind", "passage", "distance", "x", "y", "z", "support", "u", "v"}, locate);
  const auto write = [&](std::size_t number, const gp_Ax1& /*ray*/, const Intersection& answer) {
    const auto add = [&](const char* kind, const Hit& hit) {
      const gp_Pnt& p = hit.b.point;
      out.add(
          hit.b.support,
          [&]() -> Cells {
            return {std::to_string(number),
                    kind,
                    name_of(hit.passage),
                    hit.a.u,
                    p.X(),
                    p.Y(),
                    p.Z(),
                    support_text(locate.name_of(hit.b.support)),
                    hit.b.u,
                    hit.b.v};
          },
          [&]() -> Document {
            return {{"row", number},
                    {"kind", kind},
                    {"passage", name_of(hit.passage)},
                    {"distance", hit.a.u},
                    {"b", locate(hit.b)}};
          },
          [&] { return Polyline{p}; });
    };
    for (const Hit& hit : answer.hits) add(name_of(hit.kind), hit);
    for (const Overlap& overlap : answer.overlaps) {
      add("overlap_from", overlap.from);
      add("overlap_to", overlap.to);
    }
    for (const Stretch& stretch : answer.pending) {
      add("pending_from", {stretch.from, {stretch.from.point, {}}});
      add("pending_to", {stretch.to, {stretch.to.point, {}}});
    }
  };
  const auto solve = [&](const std::vector<gp_Ax1>& rays, const Options& options) {
    return shoot(rays, model.geometry, options);
  };
  Document summary = batch.run(ray_in, arguments.options, out, solve, write);
  list_skipped(std::span(&model, 1), arguments, summary);
  return out.finish(std::move(summary), "ray");
}

}  // namespace rootbox::plugin
