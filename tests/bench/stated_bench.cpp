// The geometric queries on the tuned path, and stated as systems for each method.
#include <BRepPrimAPI_MakeTorus.hxx>
#include <functional>
#include <optional>
#include <string>

#include "bench/batch.hpp"
#include "bench/methods.hpp"
#include "bench/splines.hpp"
#include "rootbox/rootbox.hpp"

namespace rootbox::testing {
namespace {

// Without a method, the tuned path. Gives whether the result is complete, and its statistics.
using Query = std::function<std::pair<bool, Stats>(std::optional<Method>, const Options&)>;

Query hits_of(const Geometry& a, const Geometry& b) {
  return [=](std::optional<Method> method, const Options& options) {
    const Intersection result =
        method ? intersect(a, b, *method, options) : intersect(a, b, options);
    return std::pair(result.complete, result.stats);
  };
}

Query extrema_of(const Geometry& a, const Geometry& b) {
  return [=](std::optional<Method> method, const Options& options) {
    const Extrema result = method ? extrema(a, b, *method, options) : extrema(a, b, options);
    return std::pair(result.complete, result.stats);
  };
}

Query query_called(const std::string& name) {
  Random random(1);
  const Spline first = spline(random, 2);
  const Spline second = spline(random, 2);
  const Geometry surface(sheet(random).surface);
  if (name == "curves") return hits_of(Geometry(first.planar), Geometry(second.planar));
  if (name == "sheet") return hits_of(Geometry(first.curve), surface);
  if (name == "torus")
    return hits_of(Geometry(first.curve), Geometry(BRepPrimAPI_MakeTorus(6, 2).Shape()));
  if (name == "feet") return extrema_of(Geometry(gp_Pnt(5, 5, 2)), surface);
  return extrema_of(Geometry(first.curve), Geometry(second.curve));
}

void stated(benchmark::State& state, const std::string& name, std::optional<Method> method) {
  const Query query = query_called(name);
  Options options;
  options.time_limit = 5;
  for ([[maybe_unused]] auto iteration : state) {
    const auto [is_complete, stats] = query(method, options);
    state.counters["boxes"] = static_cast<double>(stats.boxes);
    state.SetLabel(is_complete ? "" : "stopped");
  }
}

[[maybe_unused]] const bool registered = [] {
  std::vector<std::pair<std::string, std::optional<Method>>> methods{{"tuned", std::nullopt}};
  methods.insert(methods.end(), kNamedMethods.begin(), kNamedMethods.end());
  for (const auto& [title, method] : methods) {
    for (const std::string name : {"curves", "sheet", "torus", "feet", "pairs"}) {
      benchmark::RegisterBenchmark(("stated/" + title + "/" += name).c_str(), stated, name, method)
          ->Unit(benchmark::kMillisecond)
          ->UseRealTime()
          ->MinTime(0.02);
    }
  }
  return true;
}();

}  // namespace
}  // namespace rootbox::testing
