// The commands of the Draw Test Harness, and the plugin's entry point.
#include <DrawTrSurf.hxx>
#include <Draw_Interpretor.hxx>
#include <Draw_PluginMacro.hxx>
#include <OSD.hxx>
#include <OSD_Exception_CTRL_BREAK.hxx>
#include <algorithm>
#include <atomic>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "draw/values.hpp"
#include "report/numbers.hpp"

namespace rootbox::plugin {
namespace {

using Words = std::span<const char* const>;

struct Call {
  std::vector<std::string> names;  // The result's and the operands', or the constraints.
  Options options;
  std::optional<std::string> file;
  std::optional<std::string> unknowns;
};

template <class Number>
Number value_of(const std::string& option, const char* text) {
  const std::optional<Number> value = parse_number<Number>(text);
  if (!value) throw Error(option + " needs a number, not '" + text + "'");
  return *value;
}

// OCCT reports each Ctrl-C once, and every thread of the search must hear of it.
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

// To rbsolve, a word such as -x+1 is a constraint.
Call read_call(Words words, bool is_solve) {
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
    } else if (is_solve && word == "-method") {
      call.options.method = method_called(next());
    } else if (word == "-first") {
      call.options.first = true;
    } else if (is_solve && word == "-file") {
      call.file = next();
    } else if (is_solve && word == "-vars") {
      call.unknowns = next();
    } else if (!is_solve && word.starts_with('-')) {
      throw Error("unknown option " + word);
    } else {
      call.names.push_back(word);
    }
  }
  return call;
}

void set_point(const std::string& name, const gp_Pnt& point, bool is_planar) {
  if (is_planar) {
    DrawTrSurf::Set(name.c_str(), gp_Pnt2d(point.X(), point.Y()));
  } else {
    DrawTrSurf::Set(name.c_str(), point);
  }
}

Document run_intersect(Words words) {
  const Call call = read_call(words, false);
  const bool is_self = call.names.size() == 2;
  if (!is_self && call.names.size() != 3) throw Error("expected RESULT A, or RESULT A B");
  const DrawOperand a = read_variable(call.names[1]);
  const DrawOperand b = is_self ? a : read_variable(call.names[2]);
  const Intersection result = is_self ? intersect(a.geometry, call.options)
                                      : intersect(a.geometry, b.geometry, call.options);
  std::size_t count = 0;
  const auto add = [&](const Hit& hit) {
    set_point(call.names[0] + "_" + std::to_string(++count), hit.a.point, a.is_planar);
  };
  std::ranges::for_each(result.hits, add);
  for (const Overlap& overlap : result.overlaps) {
    add(overlap.from);
    add(overlap.to);
  }
  return report(result, a, b);
}

Document run_classify(Words words) {
  const Call call = read_call(words, false);
  if (call.names.size() != 2) throw Error("expected POINT SOLID");
  return report(classify(read_variable(call.names[0]).geometry,
                         read_variable(call.names[1]).geometry, call.options));
}

Document run_solve(Words words) {
  const Call call = read_call(words, true);
  if (!call.file && !call.unknowns)
    throw Error("expected -vars {x LOW HIGH ...} and constraints, or -file FILE");
  System system = call.file ? System::read(*call.file) : System();
  const std::vector<std::string> list = split_list(call.unknowns.value_or(""));
  if (list.size() % 3 != 0)
    throw Error("-vars needs a name, a low end and a high end for each unknown");
  for (std::size_t i = 0; i < list.size(); i += 3) {
    const std::string& name = list[i];
    const auto end = [&](std::size_t k) {
      return value_of<double>("-vars " + name, list[i + k].c_str());
    };
    if (call.file) {
      system.set_domain(name, end(1), end(2));
    } else if (const auto names = system.names(); std::ranges::count(names, name) == 0) {
      system.unknown(name, end(1), end(2));
    } else {
      throw Error("-vars names " + name + " twice");
    }
  }
  for (const std::string& constraint : call.names) {
    try {
      system.require(constraint);
    } catch (const Error& error) {
      throw Error(constraint + ": " + error.what());
    }
  }
  return report(solve(system, call.options), system);
}

// No exception of ours may pass through Tcl, which is C.
template <Document (*Run)(Words)>
Standard_Integer command(Draw_Interpretor& draw, Standard_Integer count, const char** words) {
  try {
    set_result(draw, Run(Words(words, static_cast<std::size_t>(count)).subspan(1)));
    return 0;
  } catch (const std::exception& error) {
    set_result(draw, std::string(words[0]) + ": " + error.what());
    return 1;
  }
}

struct Plugin {
  // NOLINTNEXTLINE(readability-identifier-naming): DPLUGIN calls it by this name.
  static void Factory(Draw_Interpretor& draw) {
    draw.Add("rbintersect",
             "rbintersect RESULT A [B] [-first] [-tolerance T] [-time-limit SECONDS] [-threads N]\n"
             "\t\t: Finds every place where A meets B, or itself. One is made of curves.\n"
             "\t\t: Creates the points RESULT_1, RESULT_2, ... and returns a dict.",
             "rootbox", command<run_intersect>, "rootbox");
    draw.Add("rbclassify",
             "rbclassify POINT SOLID [-tolerance T] [-time-limit SECONDS]\n"
             "\t\t: Returns a dict whose state is inside, outside or on.",
             "rootbox", command<run_classify>, "rootbox");
    draw.Add("rbsolve",
             "rbsolve -vars {x LOW HIGH ...} CONSTRAINT... | -file FILE [-method NAME] [-first]\n"
             "\t\t: [-tolerance T] [-time-limit SECONDS]\n"
             "\t\t: Finds every real root of a system in a box, and returns a dict.",
             "rootbox", command<run_solve>, "rootbox");
  }
};

}  // namespace
}  // namespace rootbox::plugin

DPLUGIN(rootbox::plugin::Plugin)
