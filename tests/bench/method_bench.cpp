// Every method, and each LP engine, on the same systems as they grow. A run that reaches the time
// limit, or that the method refuses, is labelled so.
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

// The Bernstein polytope of this tridiagonal system has 2n columns, and each row has four entries.
System banded(int n) {
  const auto count = static_cast<std::size_t>(n);
  System system;
  std::vector<Expression> x(count + 2);
  for (std::size_t i = 1; i <= count; ++i) x[i] = system.unknown("x", -1, 0);
  for (std::size_t i = 1; i <= count; ++i)
    system.require((3 - 2 * x[i]) * x[i] + 1 == x[i - 1] + 2 * x[i + 1]);
  return system;
}

void measure(benchmark::State& state, System (*make)(int), const SolveOptions& options) {
  const System system = make(static_cast<int>(state.range(0)));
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

void by_method(benchmark::State& state, System (*make)(int), Method method) {
  SolveOptions options;
  options.method = method;
  options.time_limit = 1;
  measure(state, make, options);
}

void by_engine(benchmark::State& state, System (*make)(int), LpEngine engine) {
  SolveOptions options;
  options.method = Method::bernstein_lp;
  options.lp = engine;
  options.time_limit = 10;
  measure(state, make, options);
}

[[maybe_unused]] const bool engines_registered = [] {
  for (const auto& [name, engine] : {std::pair{std::string("dense"), LpEngine::dense},
                                     std::pair{std::string("glpk"), LpEngine::glpk}}) {
    const auto add = [&, id = engine](const std::string& title, System (*make)(int),
                                      std::initializer_list<int> sizes) {
      auto* run = benchmark::RegisterBenchmark(title.c_str(), by_engine, make, id);
      for (const int n : sizes) run->Arg(n);
      run->Unit(benchmark::kMillisecond)->UseRealTime()->MinTime(0.02);
    };
    add("engines_banded/" + name, banded, {50, 300, 1200, 2000});
    add("engines_spheres/" + name, spheres, {20, 50, 100});
  }
  return true;
}();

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
