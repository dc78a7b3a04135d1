// The commands of the Draw Test Harness, and the plugin's entry point.
#include <DrawTrSurf.hxx>
#include <Draw_Interpretor.hxx>
#include <Draw_PluginMacro.hxx>
#include <OSD.hxx>
#include <OSD_Exception_CTRL_BREAK.hxx>
#include <algorithm>
#include <atomic>
#include <concepts>
#include <limits>
#include <map>
#include <memory>
#include <set>
#include <span>
#include <string>
#include <vector>

#include "draw/document.hpp"
#include "draw/values.hpp"
#include "geometry/read/failure.hpp"
#include "report/clash_report.hpp"
#include "report/numbers.hpp"
#include "report/overlap_volume.hpp"
#include "report/sketch_job.hpp"

namespace rootbox::plugin {
namespace {

using Words = std::span<const char* const>;

struct Call {
  std::vector<std::string> names;  // The result's and the operands', or the constraints.
  Options options;
  std::optional<Method> method;
  std::map<std::string, std::string> own;  // The values of the options that only this command has.
};

template <class Number>
Number value_of(const std::string& option, const char* text) {
  const std::optional<Number> value = parse_number<Number>(text);
  if (!value) throw Error(option + " needs a number, not '" + text + "'");
  return *value;
}

// OCCT reports each Ctrl-C only once, so the report is kept for the other threads of the search.
std::function<bool()> watch_for_break() {
  return [seen = std::make_shared<std::atomic<bool>>()] {
    try {
      OSD::ControlBreak();
    } catch (const OSD_Exception_CTRL_BREAK&) {
      *seen = true;
    }
    return seen->load();
  };
}

// Splits a command's words into names and options. `own` lists the options that only this command
// has. For rbsolve, an unknown word such as -x+1 is a constraint and not an option.
Call read_call(Words words, const std::set<std::string>& own = {}) {
  const bool is_solve = own.contains("-vars");
  Call call;
  call.options.cancelled = watch_for_break();
  for (std::size_t i = 0; i < words.size(); ++i) {
    const std::string word = words[i];
    const auto next = [&] { return i + 1 < words.size() ? words[++i] : ""; };
    if (word == "-tolerance") {
      call.options.tolerance = value_of<double>(word, next());
    } else if (word == "-time-limit") {
      call.options.time_limit = value_of<double>(word, next());
    } else if (word == "-threads") {
      call.options.threads = value_of<int>(word, next());
    } else if (word == "-method" && own.contains(word)) {
      call.method = method_called(next());
    } else if (word == "-first") {
      call.options.first = true;
    } else if ((word == "-all" || word == "-volume") && own.contains(word)) {
      call.own[word];
    } else if (own.contains(word)) {
      if (i + 1 == words.size()) throw Error(word + " needs a value");
      const bool is_edit = word == "-set" || word == "-drag";  // These add to their lists.
      call.own[word] = is_edit ? call.own[word] + ' ' + next() : next();
    } else if (!is_solve && word.starts_with('-')) {
      throw Error("unknown option " + word);
    } else {
      call.names.push_back(word);
    }
  }
  return call;
}

Document run_intersect(Words words) {
  const Call call = read_call(words, {"-method"});
  const bool is_self = call.names.size() == 2;
  if (!is_self && call.names.size() != 3) throw Error("expected RESULT A, or RESULT A B");
  const Operand a = read_variable(call.names[1]);
  const Operand b = is_self ? a : read_variable(call.names[2]);
  if (is_self && call.method) throw Error("-method needs two operands");
  const Intersection result = is_self ? intersect(a.geometry, call.options)
                              : call.method
                                  ? intersect(a.geometry, b.geometry, *call.method, call.options)
                                  : intersect(a.geometry, b.geometry, call.options);
  set_variables(call.names[0], polylines_of(result), a.is_planar);
  return report(result, a, b);
}

Document run_section(Words words) {
  const Call call = read_call(words);
  if (call.names.size() != 3) throw Error("expected RESULT A B");
  const Operand a = read_variable(call.names[1]);
  const Operand b = read_variable(call.names[2]);
  const Section result = section(a.geometry, b.geometry, call.options);
  set_variables(call.names[0], result);
  return report(result, a, b);
}

Document run_clash(Draw_Interpretor& draw, Words words) {
  const Call call = read_call(words, {"-gap", "-allow", "-pair-time-limit", "-volume"});
  const bool is_single = call.names.size() == 2;
  if (!is_single && call.names.size() != 3) throw Error("expected RESULT A, or RESULT A B");
  const auto number = [&](const std::string& option, double otherwise) {
    return call.own.contains(option) ? value_of<double>(option, call.own.at(option).c_str())
                                     : otherwise;
  };
  ClashOptions options = call.options;
  options.allow = number("-allow", options.allow);
  options.pair_time_limit = number("-pair-time-limit", options.pair_time_limit);
  const double gap = number("-gap", 0);
  const AssemblyVariable a = read_assembly(draw, call.names[1]);
  const AssemblyVariable b = is_single ? a : read_assembly(draw, call.names[2]);
  const Clashes result =
      is_single ? clashes(a.assembly, gap, options) : clashes(a.assembly, b.assembly, gap, options);
  set_variables(call.names[0], polylines_of(result), false);
  Document document = report(result, a.whole, b.whole);
  if (call.own.contains("-volume")) add_volumes(result, options, document);
  return document;
}

// Runs `query(a, b)` on the operands of RESULT A B.
template <class Query>
Document run_on_pair(const Call& call, Query query) {
  if (call.names.size() != 3) throw Error("expected RESULT A B");
  const Operand a = read_variable(call.names[1]);
  const Operand b = read_variable(call.names[2]);
  const auto result = query(a.geometry, b.geometry);
  set_variables(call.names[0], polylines_of(result), a.is_planar);
  return report(result, a, b);
}

Document run_closest(Words words) {
  const Call call = read_call(words, {"-closer-than"});
  if (!call.own.contains("-closer-than"))
    return run_on_pair(
        call, [&](const Geometry& a, const Geometry& b) { return closest(a, b, call.options); });
  const auto limit = value_of<double>("-closer-than", call.own.at("-closer-than").c_str());
  return run_on_pair(call, [&](const Geometry& a, const Geometry& b) {
    return clearance(a, b, limit, call.options);
  });
}

Document run_extrema(Words words) {
  const Call call = read_call(words, {"-method"});
  return run_on_pair(call, [&](const Geometry& a, const Geometry& b) {
    return call.method ? extrema(a, b, *call.method, call.options) : extrema(a, b, call.options);
  });
}

Document run_raytrap(Words words) {
  const Call call = read_call(words, {"-method"});
  if (call.names.size() < 3) throw Error("expected RESULT and two or more mirrors");
  const std::vector<Operand> mirrors = read_each(std::span(call.names).subspan(1), read_variable);
  const RayTraps result = call.method
                              ? ray_traps(geometries_of(mirrors), *call.method, call.options)
                              : ray_traps(geometries_of(mirrors), call.options);
  set_variables(call.names[0], polylines_of(result), mirrors[0].is_planar);
  return report(result, mirrors);
}

Document run_classify(Words words) {
  const Call call = read_call(words);
  if (call.names.size() != 2) throw Error("expected POINT SOLID");
  return report(classify(read_variable(call.names[0]).geometry,
                         read_variable(call.names[1]).geometry, call.options));
}

// Declares the unknowns of -vars, or sets the domains of a file's. A system with geometry may leave
// out a domain.
void read_unknowns(const std::vector<std::string>& list, bool has_file, bool has_geometry,
                   System& system) {
  for (std::size_t i = 0; i < list.size();) {
    const std::string& name = list[i++];
    Range domain{-std::numeric_limits<double>::infinity(), std::numeric_limits<double>::infinity()};
    if (!has_geometry || (i < list.size() && parse_number<double>(list[i]))) {
      if (i + 2 > list.size())
        throw Error("-vars needs a name, a low end and a high end for each unknown");
      domain.low = value_of<double>("-vars " + name, list[i++].c_str());
      domain.high = value_of<double>("-vars " + name, list[i++].c_str());
    }
    if (has_file) {
      system.set_domain(name, domain.low, domain.high);
    } else if (const auto names = system.names(); std::ranges::count(names, name) == 0) {
      system.unknown(name, domain.low, domain.high);
    } else {
      throw Error("-vars names " + name + " twice");
    }
  }
}

Document run_solve(Words words) {
  Call call = read_call(words, {"-file", "-geometry", "-lp", "-method", "-vars"});
  const bool has_file = call.own.contains("-file");
  if (!has_file && !call.own.contains("-vars"))
    throw Error("expected -vars {x LOW HIGH ...} and constraints, or -file FILE");
  NamedOperands operands;
  for (const std::string& name : split_list(call.own["-geometry"]))
    operands.emplace(name, read_variable(name));
  System system = has_file ? read_system(call.own["-file"], geometries_of(operands)) : System();
  if (!has_file) {
    for (const auto& [name, operand] : operands) define(system, name, operand.geometry);
  }
  read_unknowns(split_list(call.own["-vars"]), has_file, !operands.empty(), system);
  for (const std::string& constraint : call.names) {
    try {
      system.require(constraint);
    } catch (const Error& error) {
      throw Error(constraint + ": " + error.what());
    }
  }
  SolveOptions options{call.options};
  if (call.own.contains("-lp")) options.lp = lp_engine_called(call.own["-lp"]);
  options.method = call.method.value_or(Method::automatic);
  return report(solve(system, options), system, operands);
}

Document run_sketch(Words words) {
  Call call = read_call(words, {"-all", "-max-solutions", "-region", "-set", "-drag"});
  if (call.names.size() != 2) throw Error("expected RESULT FILE");
  Sketch sketch = Sketch::read(
      call.names[1], [](const std::string& name) { return read_variable(name).geometry; });
  SketchJob job;
  static_cast<Options&>(job.options) = call.options;
  job.settings = split_list(call.own["-set"]);
  job.drags = split_list(call.own["-drag"]);
  if (call.own.contains("-region")) job.region = call.own["-region"];
  job.options.all = call.own.contains("-all");
  if (call.own.contains("-max-solutions"))
    job.options.max_solutions =
        value_of<std::size_t>("-max-solutions", call.own["-max-solutions"].c_str());
  const SketchResult result = run_job(job, sketch);
  Document document = report(result);
  document["variables"] = set_variables(call.names[0], sketch, result.solutions);
  return document;
}

// No exception of ours may pass through Tcl, which is C.
template <auto Run>
int command(Draw_Interpretor& draw, int count, const char** words) {
  try {
    const Words arguments = Words(words, static_cast<std::size_t>(count)).subspan(1);
    if constexpr (std::invocable<decltype(Run), Words>) {
      set_result(draw, Run(arguments));
    } else {
      set_result(draw, Run(draw, arguments));
    }
    return 0;
  } catch (const Standard_Failure& failure) {
    set_result(draw, std::string(words[0]) + ": OCCT failed: " + adapters::message_of(failure));
  } catch (const std::exception& error) {
    set_result(draw, std::string(words[0]) + ": " + error.what());
  }
  return 1;
}

struct Plugin {
  // NOLINTNEXTLINE(readability-identifier-naming): DPLUGIN calls it by this name.
  static void Factory(Draw_Interpretor& draw) {
    draw.Add("rbintersect",
             "rbintersect RESULT A [B] [-first] [-tolerance T] [-time-limit SECONDS] [-threads N]\n"
             "\t\t: [-method NAME]\n"
             "\t\t: Finds every place where A meets B, or itself. One is made of curves.\n"
             "\t\t: Creates the points RESULT_1, RESULT_2, ... and returns a dict.\n"
             "\t\t: Example: box b 10 10 10; line l 0 2 3 1 0 0; rbintersect r l b",
             "rootbox", command<run_intersect>, "rootbox");
    draw.Add("rbsection",
             "rbsection RESULT A B [-tolerance T] [-time-limit SECONDS] [-threads N]\n"
             "\t\t: Finds every curve and point in which the faces of A meet those of B.\n"
             "\t\t: Creates the contours RESULT_1, RESULT_2, ..., the points RESULT_point_1, ...\n"
             "\t\t: and the compound RESULT of them all, and returns a dict.\n"
             "\t\t: Example: ptorus t 5 2; rbsection r t plane:0,0,1:0,0,1",
             "rootbox", command<run_section>, "rootbox");
    draw.Add(
        "rbclash",
        "rbclash RESULT A [B] [-gap D] [-allow DEPTH] [-volume] [-tolerance T] [-threads N]\n"
        "\t\t: [-time-limit SECONDS] [-pair-time-limit SECONDS]\n"
        "\t\t: Finds every pair of solids that interferes, touches, or is nearer than the gap.\n"
        "\t\t: An operand is a shape, or an XCAF document, whose parts have names.\n"
        "\t\t: Creates the points RESULT_1, RESULT_2, ... and returns a dict.\n"
        "\t\t: Example: box a 10 10 10; psphere b 5; rbclash r a b",
        "rootbox", command<run_clash>, "rootbox");
    draw.Add("rbclosest",
             "rbclosest RESULT A B [-closer-than D] [-tolerance T] [-time-limit SECONDS]\n"
             "\t\t: Finds the least distance, and every place that attains it.\n"
             "\t\t: Creates the segments RESULT_1, RESULT_2, ... and returns a dict.\n"
             "\t\t: Example: box a 1 1 1; psphere b 5; dict get [rbclosest r a b] distance",
             "rootbox", command<run_closest>, "rootbox");
    draw.Add("rbextrema",
             "rbextrema RESULT A B [-tolerance T] [-time-limit SECONDS] [-method NAME]\n"
             "\t\t: Finds every pair of points at which the distance is stationary.\n"
             "\t\t: Creates the segments RESULT_1, RESULT_2, ... and returns a dict.\n"
             "\t\t: Example: ellipse e 0 0 5 3; rbextrema r point:1,1 e",
             "rootbox", command<run_extrema>, "rootbox");
    draw.Add("rbraytrap",
             "rbraytrap RESULT A B... [-tolerance T] [-time-limit SECONDS] [-method NAME]\n"
             "\t\t: Finds every closed path that reflects off the mirrors in turn.\n"
             "\t\t: Creates the paths RESULT_1, RESULT_2, ... and returns a dict.\n"
             "\t\t: Example: ellipse e 0 0 5 3; rbraytrap r e e",
             "rootbox", command<run_raytrap>, "rootbox");
    draw.Add("rbclassify",
             "rbclassify POINT SOLID [-tolerance T] [-time-limit SECONDS]\n"
             "\t\t: Returns a dict whose state is inside, outside, on or unknown.\n"
             "\t\t: Example: box b 10 10 10; rbclassify point:1,2,3 b",
             "rootbox", command<run_classify>, "rootbox");
    draw.Add("rbsketch",
             "rbsketch RESULT FILE [-all] [-max-solutions N] [-region XLOW,XHIGH,YLOW,YHIGH]\n"
             "\t\t: [-set {NAME=VALUE ...}] [-drag {POINT=X,Y ...}] [-time-limit SECONDS]\n"
             "\t\t: Solves a sketch. Creates the shapes RESULT_1, RESULT_2, ... of its solutions\n"
             "\t\t: and the edges RESULT_1_ID of the first, and returns a dict.\n"
             "\t\t: Example: rbsketch r bracket.json -set width=80; prism part r_1 0 0 5",
             "rootbox", command<run_sketch>, "rootbox");
    draw.Add("rbsolve",
             "rbsolve -vars {x LOW HIGH ...} CONSTRAINT... | -file FILE [-method NAME] [-first]\n"
             "\t\t: [-geometry {NAME ...}] [-lp auto|glpk|dense] [-tolerance T]\n"
             "\t\t: [-time-limit SECONDS] [-threads N]\n"
             "\t\t: Finds every real root of a system in a box, and returns a dict.\n"
             "\t\t: Example: rbsolve -vars {x -2 2 y -2 2} {x^2 + y^2 = 1} {y = sin(x)}",
             "rootbox", command<run_solve>, "rootbox");
  }
};

}  // namespace
}  // namespace rootbox::plugin

// On Linux, OCCT's macro does not export the function that it defines.
#if defined(__GNUC__)
#pragma GCC visibility push(default)
#endif
DPLUGIN(rootbox::plugin::Plugin)
#if defined(__GNUC__)
#pragma GCC visibility pop
#endif
