// The command line: arguments in, a report and an exit status out.
#include <CLI/CLI.hpp>
#include <OSD.hxx>
#include <algorithm>
#include <atomic>
#include <csignal>
#include <iostream>
#include <map>
#include <string>
#include <thread>
#include <type_traits>
#include <vector>

#include "cli/commands.hpp"
#include "geometry/read/failure.hpp"
#include "report/numbers.hpp"
#include "report/report.hpp"

namespace rootbox::plugin {
namespace {

std::atomic<bool> interrupted = false;

void on_interruption(int received) {
  interrupted = true;
  std::signal(received, SIG_DFL);
}

// Installs the signal handlers. The first Ctrl-C or `kill` only stops the search, so that no
// temporary file is left behind; the second ends the program. A signal that the caller ignores, as
// `nohup` ignores a hang-up, stays ignored.
void prepare_process() {
#if defined(_WIN32)
  OSD::SetSignal(false);
  for (const int number : {SIGINT, SIGTERM}) std::signal(number, on_interruption);
#else
  // OSD::SetSignal installs OCCT's handlers for these signals, so they are blocked until our own
  // handlers are in place.
  sigset_t held;
  sigemptyset(&held);
  std::vector<int> ignored;
  for (const int number : {SIGINT, SIGTERM, SIGHUP, SIGQUIT}) {
    struct sigaction action{};
    if (sigaction(number, nullptr, &action) == 0 && action.sa_handler == SIG_IGN)
      ignored.push_back(number);
    sigaddset(&held, number);
  }
  sigset_t before;
  pthread_sigmask(SIG_BLOCK, &held, &before);
  OSD::SetSignal(false);  // A crash in an OCCT reader, on a damaged file, becomes an exception.
  for (const int number : {SIGINT, SIGTERM, SIGHUP}) std::signal(number, on_interruption);
  std::signal(SIGXFSZ, SIG_IGN);  // The write then fails, and says why.
  for (const int number : ignored) std::signal(number, SIG_IGN);
  pthread_sigmask(SIG_SETMASK, &before, nullptr);
#endif
}

// Adds a numeric option with our own parser. CLI11's would take an empty text for no value, and 010
// for eight.
template <class Number, class Target>
CLI::Option* add_number(CLI::App& command, const std::string& name, Target& target,
                        const std::string& purpose) {
  constexpr bool kIsWhole = std::is_integral_v<Number>;
  const auto set = [name, &target](const std::string& text) {
    const std::optional<Number> number = parse_number<Number>(text);
    if (!number)
      throw Error(name + " needs a " + (kIsWhole ? "whole " : "") + "number, not '" + text + "'");
    target = Number{*number};
  };
  return command.add_option_function<std::string>(name, set, purpose)
      ->type_name(kIsWhole ? "INT" : "FLOAT");
}

void add_search_options(CLI::App& command, Arguments& arguments, const std::string& tolerance,
                        const std::string& formats) {
  command.add_flag("--json", arguments.json, "Print JSON in place of a table");
  add_number<double>(command, "--tolerance", arguments.options.tolerance, tolerance);
  add_number<double>(command, "--time-limit", arguments.options.time_limit,
                     "Stop after this many seconds");
  add_number<int>(command, "--threads", arguments.options.threads,
                  "The most threads to use [all cores]");
  command.add_option("-o,--output", arguments.output, "Also write a " + formats + " file");
}

void add_file_options(CLI::App& command, Arguments& arguments) {
  const auto set = [&](const std::string& name) {
    arguments.unit = unit_called(name);
    if (!arguments.unit) throw Error("--unit " + name + ": the units are um, mm, cm, m, in and ft");
  };
  command.add_option_function<std::string>(
      "--unit", set, "Of all lengths. STEP and IGES files are converted to it [mm]");
  command.add_flag("--skip-unreadable", arguments.skip_unreadable,
                   "Leave out and list the parts of a STEP or IGES file that cannot be read");
}

CLI::Option* add_method(CLI::App& command, Arguments& arguments, const std::string& purpose) {
  return command.add_option_function<std::string>(
      "--method", [&](const std::string& name) { arguments.method = method_called(name); },
      purpose +
          "auto, hyperplane, naive-lp, projected-polyhedron, bernstein-lp, "
          "box-consistency, cones or interval");
}

constexpr const char* kAsSystems = "State the query as systems, and search them with\n";

CLI::App* add_geometry_command(CLI::App& app, const char* name, const char* purpose,
                               const char* example, Arguments& arguments,
                               const char* formats = ".json, .csv, .brep, .step or .svg") {
  CLI::App* command = app.add_subcommand(name, purpose);
  add_search_options(*command, arguments, "Closer things meet [1e-7]", formats);
  add_file_options(*command, arguments);
  command->footer(
      std::string(
          "An operand is a BREP, STEP or IGES file, a part of one (part.step:face:12,\n"
          "gearbox.step:part:cover),\n"
          "point:X,Y,Z, line:X,Y,Z:DX,DY,DZ, ray:X,Y,Z:DX,DY,DZ, plane:X,Y,Z:NX,NY,NZ,\n"
          "or formulas: curve:X,Y,Z:LOW,HIGH in t, or surface:X,Y,Z:LOW,HIGH:LOW,HIGH in u and "
          "v.\n\nExample: rootbox ") +
      name + " " + example);
  return command;
}

CLI::App* add_intersect(CLI::App& app, Arguments& arguments) {
  CLI::App* command =
      add_geometry_command(app, "intersect", "Every place where curves meet curves or faces",
                           "line:0,0,0:1,1,0 part.step", arguments);
  command->add_option("A", arguments.a, "The first operand")->required();
  command->add_option("B", arguments.b, "The second operand; without it, A's self-intersections");
  command->add_flag("--first", arguments.options.first, "Give only the first hit along the curve");
  CLI::Option* rays = command->add_option("--rays", arguments.table,
                                          "A table of x, y, z, dx, dy, dz in place of A");
  add_method(*command, arguments, kAsSystems)->excludes(rays);

  return command;
}

CLI::App* add_section(CLI::App& app, Arguments& arguments) {
  CLI::App* command =
      add_geometry_command(app, "section", "Every curve and point in which faces meet faces",
                           "part.step --slices z:-30,0,5 -o slices.dxf", arguments,
                           ".json, .csv, .brep, .step, .svg or .dxf");
  command->add_option("A", arguments.a, "The first operand")->required();
  command->add_option("B", arguments.b, "The second operand");
  command->add_option("--slices", arguments.slices,
                      "AXIS:FROM,TO,STEP: planes across x, y or z in place of B");
  return command;
}

CLI::App* add_clash(CLI::App& app, Arguments& arguments) {
  CLI::App* command =
      app.add_subcommand("clash", "Every pair of solids that interfere, touch or are too near");
  command->add_option("A", arguments.a, "An assembly")->required();
  command->add_option("B", arguments.b, "Another; without it, the pairs within A");
  add_number<double>(*command, "--gap", arguments.gap, "Closer pairs are near [0]");
  add_number<double>(*command, "--allow", arguments.allow,
                     "An interference up to this depth counts as touching [0]");
  command->add_flag("--volume", arguments.volume,
                    "Add each overlap's volume by OCCT's boolean, which is not proved");
  add_number<double>(*command, "--pair-time-limit", arguments.pair_time_limit,
                     "Seconds after which one pair is unknown [5]");
  add_search_options(*command, arguments, "Closer things touch [1e-7]", ".html, .json or .csv");
  add_file_options(*command, arguments);
  command->footer(
      "An operand is a BREP, STEP or IGES file, or a part of one (gearbox.step:part:cover).\n"
      "The exit status is 1 if a pair interferes or is near.\n\n"
      "Example: rootbox clash gearbox.step --gap 0.5 -o report.html");
  return command;
}

CLI::App* add_closest(CLI::App& app, Arguments& arguments) {
  CLI::App* command =
      add_geometry_command(app, "closest", "The least distance, and every place that attains it",
                           "--points scan.csv part.step -o deviations.csv", arguments);
  command->add_option("A", arguments.a, "The first operand")->required();
  command->add_option("B", arguments.b, "The second operand");
  CLI::Option* points = command->add_option("--points", arguments.table,
                                            "A table of x, y, z, or a scan, in place of A");
  add_number<double>(*command, "--closer-than", arguments.closer_than,
                     "Only tell whether they are closer than this")
      ->excludes(points);
  return command;
}

CLI::App* add_extrema(CLI::App& app, Arguments& arguments) {
  CLI::App* command =
      add_geometry_command(app, "extrema", "Every pair at which the distance is stationary",
                           "point:1,2,3 part.step:face:4", arguments);
  command->add_option("A", arguments.a, "The first operand")->required();
  command->add_option("B", arguments.b, "The second operand")->required();
  add_method(*command, arguments, kAsSystems);
  return command;
}

CLI::App* add_raytrap(CLI::App& app, Arguments& arguments) {
  CLI::App* command = add_geometry_command(
      app, "raytrap", "Every closed path that reflects off the mirrors in turn",
      "part.step:face:1 part.step:face:2", arguments);
  command->add_option("MIRRORS", arguments.mirrors, "Two or more operands; one may repeat")
      ->required();
  add_method(*command, arguments, kAsSystems);

  return command;
}

CLI::App* add_classify(CLI::App& app, Arguments& arguments) {
  CLI::App* command =
      app.add_subcommand("classify", "Whether a point is inside, outside or on a solid");
  command->add_option("POINT", arguments.a, "point:X,Y,Z")->required();
  command->add_option("SOLID", arguments.b, "A BREP, STEP or IGES file, or a part of one")
      ->required();
  add_search_options(*command, arguments, "Closer is on [1e-7]", ".json");
  add_file_options(*command, arguments);
  command->footer("Example: rootbox classify point:1,2,3 part.step");
  return command;
}

CLI::App* add_system_command(CLI::App& app, const char* name, const char* purpose,
                             Arguments& arguments) {
  CLI::App* command = app.add_subcommand(name, purpose);
  command->add_option("FILE", arguments.a, "A Minibex or PHCpack file")->required();
  command
      ->add_option("--box", arguments.domains,
                   "LOW,HIGH for all unknowns, or NAME=LOW,HIGH for one")
      ->allow_extra_args(false);
  return command;
}

CLI::App* add_solve(CLI::App& app, Arguments& arguments) {
  CLI::App* command =
      add_system_command(app, "solve", "Every real root of a system in a box", arguments);
  add_method(*command, arguments, "");
  command
      ->add_option("--geometry", arguments.geometries,
                   "NAME=OPERAND: a curve, surface, edge or face that the file calls")
      ->allow_extra_args(false);
  add_file_options(*command, arguments);
  command->add_option("--lp", arguments.lp, "The simplex method: auto, glpk or dense");
  command->add_flag("--first", arguments.options.first, "Stop at the first proved root");
  add_search_options(*command, arguments, "Narrower boxes are not split [1e-8]", ".json or .svg");
  command->add_option("--axes", arguments.axes, "X,Y: the unknowns of the picture [the first two]");
  command->footer("Example: rootbox solve system.mbx --box -10,10 --json");
  return command;
}

CLI::App* add_range(CLI::App& app, Arguments& arguments) {
  CLI::App* command =
      add_system_command(app, "range", "Four bounds on each constraint's left side", arguments);
  add_search_options(*command, arguments, "Has no effect here", ".json");
  command->footer("Example: rootbox range system.mbx --box 0,1");
  return command;
}

CLI::App* add_sketch(CLI::App& app, Arguments& arguments) {
  CLI::App* command =
      app.add_subcommand("sketch", "Solve a constraint sketch, or prove its conflicts");
  SketchJob& job = arguments.sketch;
  command->add_option("FILE", arguments.a, "A sketch in JSON")->required();
  command->add_flag("--all", job.options.all, "List every solution, nearest to the drawing first");
  add_number<std::size_t>(*command, "--max-solutions", job.options.max_solutions,
                          "The most that --all lists [100]");
  command->add_option_function<std::string>(
      "--region", [&job](const std::string& text) { job.region = text; },
      "XLOW,XHIGH,YLOW,YHIGH: what the global search covers");
  command->add_option("--set", job.settings, "NAME=VALUE: edit a parameter or a dimension")
      ->allow_extra_args(false);
  command->add_option("--drag", job.drags, "POINT=X,Y: pull a point")->allow_extra_args(false);
  add_search_options(*command, arguments, "The largest residual of a constraint",
                     ".json (the solved sketch), .brep, .step or .svg");
  add_file_options(*command, arguments);
  command->footer("Example: rootbox sketch bracket.json --set width=80 -o bracket.svg");
  return command;
}

int run(int argc, const char* const* argv) {
  Arguments arguments;
  arguments.options.threads = std::max(1, static_cast<int>(std::thread::hardware_concurrency()));
  arguments.options.cancelled = [] { return interrupted.load(); };

  CLI::App app("Finds all solutions of geometric problems, and proves it.", "rootbox");
  app.set_version_flag("--version", "rootbox " ROOTBOX_VERSION);
  app.require_subcommand(0, 1);
  app.failure_message([](const CLI::App*, const CLI::Error& error) {
    return std::string("rootbox: ") + error.what() + "; see --help\n";
  });
  app.footer(
      "Exit status: 0 complete, 1 a clash or conflict, 2 bad input or usage, 3 not complete.");
  const std::map<const CLI::App*, int (*)(const Arguments&)> commands{
      {add_intersect(app, arguments), run_intersect}, {add_section(app, arguments), run_section},
      {add_classify(app, arguments), run_classify},   {add_closest(app, arguments), run_closest},
      {add_extrema(app, arguments), run_extrema},     {add_raytrap(app, arguments), run_raytrap},
      {add_solve(app, arguments), run_solve},         {add_range(app, arguments), run_range},
      {add_sketch(app, arguments), run_sketch},       {add_clash(app, arguments), run_clash}};
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? kComplete : kBadInput;
  }
  if (app.get_subcommands().empty()) throw Error("a subcommand is required; see --help");
  prepare_process();
  return commands.at(app.get_subcommands()[0])(arguments);
}

}  // namespace
}  // namespace rootbox::plugin

int main(int argc, char** argv) {
  try {
    return rootbox::plugin::run(argc, argv);
  } catch (const Standard_Failure& failure) {
    std::cerr << "rootbox: OCCT failed: " << rootbox::adapters::message_of(failure) << '\n';
  } catch (const std::bad_alloc&) {
    std::cerr << "rootbox: the input needs more memory than there is\n";
  } catch (const std::exception& error) {
    std::cerr << "rootbox: " << error.what() << '\n';
  }
  return rootbox::plugin::kBadInput;
}
