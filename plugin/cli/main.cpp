// The command line: arguments in, a report and an exit status out.
#include <CLI/CLI.hpp>
#include <OSD.hxx>
#include <algorithm>
#include <atomic>
#include <csignal>
#include <iostream>
#include <optional>
#include <string>
#include <thread>
#include <vector>

#include "cli/operand.hpp"
#include "cli/output.hpp"
#include "cli/table.hpp"

namespace rootbox::plugin {
namespace {

constexpr int kComplete = 0;
constexpr int kBadInput = 2;
constexpr int kStopped = 3;

struct Arguments {
  std::string a;
  std::string b;
  Options options;
  bool json = false;
  std::optional<std::string> output;
};

std::atomic<bool> interrupted = false;

// The first Ctrl-C stops the search, and the second the program.
void prepare_process() {
  OSD::SetSignal(false);  // A crash in an OCCT reader, on a damaged file, becomes an exception.
  std::signal(SIGINT, [](int) {
    interrupted = true;
    std::signal(SIGINT, SIG_DFL);
  });
}

CLI::App* add_query(CLI::App& app, const char* name, const char* purpose, Arguments& arguments) {
  CLI::App* query = app.add_subcommand(name, purpose);
  query->add_option("A", arguments.a, "The first operand")->required();
  query->add_option("B", arguments.b, "The second operand");
  query->add_flag("--json", arguments.json, "Print JSON in place of a table");
  query->add_option("--tolerance", arguments.options.tolerance, "Closer things meet [1e-7]");
  query->add_option("--time-limit", arguments.options.time_limit, "Stop after this many seconds");
  query->add_option("--threads", arguments.options.threads, "The most threads to use [all cores]");
  query->add_option("-o,--output", arguments.output, "Also write a .json or .brep file");
  query->footer(
      "An operand is a BREP, STEP or IGES file, a part of one (part.step:face:12),\n"
      "point:X,Y,Z, line:X,Y,Z:DX,DY,DZ or ray:X,Y,Z:DX,DY,DZ.\n"
      "Exit status: 0 complete, 2 bad input or usage, 3 not complete.");
  return query;
}

int run_intersect(const Arguments& arguments) {
  if (arguments.b.empty()) throw Error("self-intersection is not supported: give two operands");
  const std::optional<OutputFile> output(arguments.output);
  const Operand a = read_operand(arguments.a);
  const Operand b = read_operand(arguments.b);
  const Intersection result = intersect(a.geometry, b.geometry, arguments.options);

  const Document document = report(result, a, b);
  if (output) {
    std::vector<gp_Pnt> points;
    for (const Hit& hit : result.hits) points.push_back(hit.a.point);
    output->write(document, points);
  }
  std::cout << (arguments.json ? document.dump() + '\n' : intersection_table(document));
  if (!std::cout.flush()) throw Error("cannot write to the standard output");
  return result.complete ? kComplete : kStopped;
}

int run(int argc, const char* const* argv) {
  Arguments arguments;
  arguments.options.threads = std::max(1, static_cast<int>(std::thread::hardware_concurrency()));
  arguments.options.cancelled = [] { return interrupted.load(); };

  CLI::App app("Finds all solutions of geometric problems, and proves it.", "rootbox");
  app.set_version_flag("--version", "rootbox " ROOTBOX_VERSION);
  app.require_subcommand(1);
  add_query(app, "intersect", "Every place where curves meet curves or faces", arguments);
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? kComplete : kBadInput;
  }
  prepare_process();
  return run_intersect(arguments);
}

}  // namespace
}  // namespace rootbox::plugin

int main(int argc, char** argv) {
  try {
    return rootbox::plugin::run(argc, argv);
  } catch (const std::exception& error) {
    std::cerr << "rootbox: " << error.what() << '\n';
  } catch (const Standard_Failure& failure) {
    std::cerr << "rootbox: OCCT failed: " << failure.GetMessageString() << '\n';
  }
  return rootbox::plugin::kBadInput;
}
