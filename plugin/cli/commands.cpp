#include "cli/commands.hpp"

#include <unistd.h>

#include <chrono>
#include <iostream>

#include "cli/operand.hpp"
#include "cli/output.hpp"
#include "cli/picture.hpp"
#include "cli/table.hpp"
#include "report/numbers.hpp"
#include "system/ranges.hpp"

namespace rootbox::plugin {
namespace {

// One line on a terminal, which is gone afterwards.
class ProgressLine {
 public:
  ProgressLine() = default;
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  ~ProgressLine() {
    if (is_shown_) std::cerr << kClear;
  }

  static bool is_wanted() { return isatty(STDERR_FILENO) != 0; }

  void show(const Progress& progress) {
    ++boxes_;
    if (Clock::now() < last_ + std::chrono::milliseconds(200)) return;
    last_ = Clock::now();
    is_shown_ = true;
    std::cerr << kClear << static_cast<int>(100 * progress.done) << "% searched, " << boxes_
              << " boxes, " << progress.found << " found";
  }

 private:
  using Clock = std::chrono::steady_clock;
  static constexpr const char* kClear = "\r\033[K";

  Clock::time_point last_ = Clock::now();
  std::uint64_t boxes_ = 0;
  bool is_shown_ = false;
};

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

int finish(const Arguments& arguments, const OutputFile& output, const Document& report,
           std::string (*table)(const Document&)) {
  if (output.is(".json")) output.write(report.dump() + '\n');
  std::cout << (arguments.json ? report.dump() + '\n' : table(report));
  if (!std::cout.flush()) throw Error("cannot write to the standard output");
  return report.value("complete", true) ? kComplete : kStopped;
}

}  // namespace

int run_intersect(const Arguments& arguments) {
  const OutputFile output(arguments.output, {".json", ".brep"});
  const Operand a = read_operand(arguments.a);
  const Operand b = arguments.b.empty() ? a : read_operand(arguments.b);
  const Intersection result = arguments.b.empty()
                                  ? intersect(a.geometry, arguments.options)
                                  : intersect(a.geometry, b.geometry, arguments.options);
  if (output.is(".brep")) {
    std::vector<gp_Pnt> points;
    points.reserve(result.hits.size());
    for (const Hit& hit : result.hits) points.push_back(hit.a.point);
    for (const Overlap& overlap : result.overlaps)
      points.insert(points.end(), {overlap.from.a.point, overlap.to.a.point});
    output.write(as_brep(points));
  }
  return finish(arguments, output, report(result, a, b), intersection_table);
}

int run_classify(const Arguments& arguments) {
  const OutputFile output(arguments.output, {".json"});
  const Operand point = read_operand(arguments.a);
  const Classification result =
      classify(point.geometry, read_operand(arguments.b).geometry, arguments.options);
  return finish(arguments, output, report(result), classification_table);
}

int run_solve(const Arguments& arguments) {
  const OutputFile output(arguments.output, {".json", ".svg"});
  Options options = arguments.options;
  options.method = method_called(arguments.method);
  const System system = read_system(arguments);
  std::optional<Picture> picture;
  if (output.is(".svg")) picture.emplace(system.names(), arguments.axes);
  std::optional<ProgressLine> line;
  if (ProgressLine::is_wanted()) line.emplace();
  if (picture || line) {
    options.progress = [&](const Progress& progress) {
      if (picture) picture->add_examined(progress.box);
      if (line) line->show(progress);
    };
  }
  const Solution solution = solve(system, options);
  line.reset();
  if (picture) output.write(picture->svg(solution));
  return finish(arguments, output, report(solution, system), solution_table);
}

int run_range(const Arguments& arguments) {
  const OutputFile output(arguments.output, {".json"});
  const auto ends = [](const std::optional<solver::Interval>& range) {
    return range ? Document{range->low, range->high} : Document();
  };
  Document rows = Document::array();
  for (const solver::Ranges& ranges : solver::ranges_of(read_system(arguments))) {
    rows.push_back({{"intervals", ends(ranges.intervals)},
                    {"hyperplanes", ends(ranges.hyperplanes)},
                    {"polytope", ends(ranges.polytope)},
                    {"tensor", ends(ranges.tensor)}});
  }
  return finish(arguments, output, {{"ranges", rows}}, range_table);
}

}  // namespace rootbox::plugin
