// How the cost grows with the size of the input.
#include <BRep_Builder.hxx>
#include <TopoDS_Compound.hxx>

#include "bench/batch.hpp"
#include "bench/splines.hpp"
#include "io/read/model/shape_file.hpp"
#include "rootbox/rootbox.hpp"

namespace rootbox::testing {
namespace {

// Times the first query, which pays for the preparation, or else 2,000 later ones. The lines pass
// through the square `range` by `range` in z = 0.
template <class Source>
void shoot_at(benchmark::State& state, const Source& source, Range range, bool is_first) {
  Random random(1);
  std::vector<gp_Lin> lines(is_first ? 1 : 2000);
  for (gp_Lin& line : lines)
    line = {{random.between(range.low, range.high), random.between(range.low, range.high), 0},
            {0.1, 0.2, -1}};
  const auto shoot_all = [&](const Geometry& model) {
    std::size_t hits = 0;
    for (const gp_Lin& line : lines) hits += intersect(Geometry(line), model).hits.size();
    return hits;
  };
  const Geometry prepared(source);
  shoot_all(prepared);
  run_batch(state, lines.size(), [&] { return shoot_all(is_first ? Geometry(source) : prepared); });
}

void poles(benchmark::State& state, bool is_first) {
  Random random(1);
  const int side = static_cast<int>(std::lround(std::sqrt(state.range(0))));
  shoot_at(state, sheet(random, side).surface, {2, side - 1.0}, is_first);
}

void copies(benchmark::State& state, bool is_first) {
  constexpr double kPitch = 6;
  const TopoDS_Shape part = plugin::read_shape(ROOTBOX_MODELS "/step/linkrods.step").shape;
  const auto side = static_cast<int>(std::lround(std::sqrt(state.range(0))));
  const BRep_Builder builder;
  TopoDS_Compound grid;
  builder.MakeCompound(grid);
  for (int i = 0; i < side; ++i) {
    for (int j = 0; j < side; ++j) {
      gp_Trsf move;
      move.SetTranslation(gp_Vec(kPitch * i, kPitch * j, 0));
      builder.Add(grid, part.Moved(move));
    }
  }
  shoot_at(state, grid, {2.5, 2.5 + kPitch * side}, is_first);
}

// Broyden's tridiagonal function, which has one root in this box.
void banded(benchmark::State& state) {
  const auto n = static_cast<std::size_t>(state.range(0));
  System system;
  std::vector<Expression> x(n + 2);
  for (std::size_t i = 1; i <= n; ++i) x[i] = system.unknown("x", -1, 0);
  for (std::size_t i = 1; i <= n; ++i)
    system.require((3 - 2 * x[i]) * x[i] + 1 == x[i - 1] + 2 * x[i + 1]);
  run_batch(state, 1, [&] { return solve(system).roots.size(); });
}

BENCHMARK_CAPTURE(poles, first, true)->Arg(1024)->Arg(10201);
BENCHMARK_CAPTURE(poles, later, false)->Arg(1024)->Arg(10201);
BENCHMARK_CAPTURE(copies, first, true)->Arg(1)->Arg(100)->Arg(1024);
BENCHMARK_CAPTURE(copies, later, false)->Arg(1)->Arg(100)->Arg(1024);
BENCHMARK(banded)->Arg(10)->Arg(100)->Arg(1000);

}  // namespace
}  // namespace rootbox::testing
