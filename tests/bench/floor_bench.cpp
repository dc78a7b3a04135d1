// The least arithmetic that a box could cost: one evaluation with first derivatives.
#include "bench/batch.hpp"
#include "bezier/patch.hpp"
#include "expression/statement.hpp"
#include "rootbox/solver.hpp"
#include "support/random.hpp"
#include "tape/evaluator.hpp"

namespace rootbox::testing {
namespace {

void floor_patch(benchmark::State& state, solver::Degrees degrees) {
  Random random(1);
  std::vector<solver::Pole> poles((degrees[0] + 1) * (degrees[1] + 1));
  for (solver::Pole& pole : poles)
    pole = solver::Pole::of({random.between(0, 1), 1, 2}, random.between(1, 2));
  const solver::Patch patch(poles, degrees, {}, {});
  std::array<solver::Vec3, 2> tangents;
  for ([[maybe_unused]] auto iteration : state)
    benchmark::DoNotOptimize(patch.point(0.3, 0.6, tangents));
}

void floor_system(benchmark::State& state, const std::string& name) {
  const System system = System::read(ROOTBOX_SYSTEMS "/" + name + ".mbx");
  const solver::Statement& statement = solver::ExpressionAccess::statement(system);
  const solver::Tape tape =
      compile(statement, solver::Subsystem::whole(statement), solver::Expansion::none);
  const solver::Box box = statement.domain();
  solver::Evaluator evaluator(tape);
  for ([[maybe_unused]] auto iteration : state) {
    evaluator.evaluate(box);
    benchmark::DoNotOptimize(evaluator.differentiate());
  }
}

BENCHMARK_CAPTURE(floor_patch, curve, solver::Degrees{3, 0});
BENCHMARK_CAPTURE(floor_patch, sheet, solver::Degrees{3, 3});

[[maybe_unused]] const bool registered = [] {
  for (const std::string name : {"sin-inverse", "stewart-octahedron", "circle-packing-10"})
    benchmark::RegisterBenchmark(("floor_system/" + name).c_str(), floor_system, name);
  return true;
}();

}  // namespace
}  // namespace rootbox::testing
