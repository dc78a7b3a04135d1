// Every method on the same systems as they grow. A run that reaches the time limit, or that the
// method refuses, is labelled so.
#include <benchmark/benchmark.h>

#include <string>
#include <vector>

#include "rootbox/solver.hpp"
#include "support/random.hpp"

namespace rootbox::testing {
namespace {

// n spheres in n dimensions through one point: dense, of degree 2, with two roots.
System spheres(int n) {
  Random random(1);
  System system;
  std::vector<Expression> x;
  std::vector<double> root;
  for (int i = 0; i < n; ++i) {
    x.push_back(system.unknown("x", -3, 3));
    root.push_back(random.between(-0.5, 0.5));
  }
  for (std::size_t i = 0; i < x.size(); ++i) {
    Expression excess;
    for (std::size_t j = 0; j < x.size(); ++j) {
      const double centre = (i == j ? 1 : 0) + random.between(-0.1, 0.1);
      excess += square(x[j] - centre) - (root[j] - centre) * (root[j] - centre);
    }
    system.require(excess == 0);
  }
  return system;
}

// Each equation is mild, but holds a square of every unknown: few boxes, and a tensor of 3^n.
System coupled(int n) {
  Random random(1);
  System system;
  std::vector<Expression> x;
  x.reserve(static_cast<std::size_t>(n));
  for (int i = 0; i < n; ++i) x.push_back(system.unknown("x", -1, 1));
  for (const Expression& own : x) {
    Expression sum = own + random.between(-0.3, 0.3);
    for (const Expression& other : x) sum += random.between(-1, 1) / n * square(other);
    system.require(sum == 0);
  }
  return system;
}

void by_method(benchmark::State& state, System (*make)(int), Method method) {
  const System system = make(static_cast<int>(state.range(0)));
  Options options;
  options.method = method;
  options.time_limit = 1;
  for ([[maybe_unused]] auto iteration : state) {
    try {
      const Solution solution = solve(system, options);
      state.counters["boxes"] = static_cast<double>(solution.stats.boxes);
      state.SetLabel(solution.complete ? "" : "stopped");
    } catch (const Error&) {
      state.SetLabel("refused");
    }
  }
}

[[maybe_unused]] const bool registered = [] {
  const std::vector<std::pair<std::string, Method>> methods{
      {"auto", Method::automatic},
      {"bernstein-lp", Method::bernstein_lp},
      {"hyperplane", Method::hyperplane},
      {"naive-lp", Method::naive_lp},
      {"projected-polyhedron", Method::projected_polyhedron},
      {"box-consistency", Method::box_consistency},
      {"cones", Method::cones},
      {"interval", Method::interval}};
  for (const auto& [family, make] :
       {std::pair{"coupled", &coupled}, std::pair{"spheres", &spheres}}) {
    for (const auto& [name, method] : methods) {
      auto* run =
          benchmark::RegisterBenchmark((family + ("/" + name)).c_str(), by_method, make, method);
      for (const int n : {3, 6, 9, 12, 20, 40}) run->Arg(n);
      run->Unit(benchmark::kMillisecond)->UseRealTime()->MinTime(0.02);
    }
  }
  return true;
}();

}  // namespace
}  // namespace rootbox::testing
