// A strip of triangles on two fixed points, whose bars are up to 5% off the drawing. Both solvers
// start from plain numbers, and `hits` counts the triangles that keep their orientation.
#include <cstring>
// The order matters: this header uses memset without including it.
#include <slvs.h>

#include <vector>

#include "bench/batch.hpp"
#include "rootbox/rootbox.hpp"
#include "support/random.hpp"

namespace rootbox::testing {
namespace {

struct Truss {
  struct Bar {
    std::size_t from = 0;
    std::size_t to = 0;
    double length = 0;
  };

  explicit Truss(std::int64_t count) {
    Random random(1);
    for (std::int64_t i = 0; i < count; ++i) {
      points.emplace_back(static_cast<double>(i) / 2 + random.between(-0.05, 0.05),
                          static_cast<double>(i % 2) + random.between(-0.05, 0.05));
      names.push_back("P" + std::to_string(i));
    }
    for (std::size_t j = 2; j < points.size(); ++j) {
      for (const std::size_t i : {j - 1, j - 2})
        bars.push_back({i, j, (points[i] - points[j]).Modulus() * random.between(0.95, 1.05)});
    }
  }

  template <class At>
  [[nodiscard]] std::size_t count_upright(At at) const {
    std::size_t count = 0;
    for (std::size_t i = 2; i < points.size(); ++i)
      count += (((at(i - 1) - at(i - 2)) ^ (at(i) - at(i - 2))) > 0) == (i % 2 == 1) ? 1 : 0;
    return count;
  }

  [[nodiscard]] Sketch sketch(std::size_t fixed_count) const {
    Sketch sketch;
    for (std::size_t i = 0; i < points.size(); ++i) sketch.add_point(names[i], gp_Pnt2d(points[i]));
    for (std::size_t i = 0; i < fixed_count; ++i)
      sketch.add_constraint({SketchConstraint::Type::fixed, {names[i]}});
    for (const Bar& bar : bars)
      sketch.add_constraint(
          {SketchConstraint::Type::distance, {names[bar.from], names[bar.to]}, bar.length});
    return sketch;
  }

  std::vector<gp_XY> points;
  std::vector<std::string> names;
  std::vector<Bar> bars;
};

void truss_rootbox(benchmark::State& state) {
  const Truss truss(state.range(0));
  run_batch(state, 1, [&] {
    Sketch sketch = truss.sketch(2);
    const SketchResult result = sketch.solve();
    state.counters["certified"] = result.certified ? 1 : 0;
    if (result.status != SketchStatus::solved) return std::size_t{0};
    return truss.count_upright([&](std::size_t i) {
      return gp_XY(sketch.point(truss.names[i]).X(), sketch.point(truss.names[i]).Y());
    });
  });
}

void truss_slvs(benchmark::State& state) {
  constexpr Slvs_hEntity kPlane = 3;
  constexpr std::uint32_t kFirst = 10;
  const Truss truss(state.range(0));
  const auto handle = [](std::size_t i) { return static_cast<std::uint32_t>(kFirst + i); };
  run_batch(state, 1, [&] {
    std::vector parameters{Slvs_MakeParam(1, 1, 0), Slvs_MakeParam(2, 1, 1)};
    std::vector entities{Slvs_MakePoint3d(1, 1, 1, 1, 1), Slvs_MakeNormal3d(2, 1, 2, 1, 1, 1),
                         Slvs_MakeWorkplane(kPlane, 1, 1, 2)};
    for (std::size_t i = 0; i < truss.points.size(); ++i) {
      const Slvs_hGroup group = i < 2 ? 1 : 2;
      parameters.push_back(Slvs_MakeParam(handle(2 * i), group, truss.points[i].X()));
      parameters.push_back(Slvs_MakeParam(handle(2 * i + 1), group, truss.points[i].Y()));
      entities.push_back(
          Slvs_MakePoint2d(handle(i), group, kPlane, handle(2 * i), handle(2 * i + 1)));
    }
    std::vector<Slvs_Constraint> constraints;
    for (const Truss::Bar& bar : truss.bars)
      constraints.push_back(Slvs_MakeConstraint(handle(constraints.size()), 2,
                                                SLVS_C_PT_PT_DISTANCE, kPlane, bar.length,
                                                handle(bar.from), handle(bar.to), 0, 0));
    Slvs_System system{};
    system.param = parameters.data();
    system.params = static_cast<int>(parameters.size());
    system.entity = entities.data();
    system.entities = static_cast<int>(entities.size());
    system.constraint = constraints.data();
    system.constraints = static_cast<int>(constraints.size());
    Slvs_Solve(&system, 2);
    if (system.result != SLVS_RESULT_OKAY) return std::size_t{0};
    return truss.count_upright(
        [&](std::size_t i) { return gp_XY(parameters[2 + 2 * i].val, parameters[3 + 2 * i].val); });
  });
}

// The truss hangs on one point, and its tip is pulled round, so all 500 constraints take part.
void drag_rootbox(benchmark::State& state) {
  const Truss truss(252);
  Sketch sketch = truss.sketch(1);
  sketch.solve();
  const gp_Pnt tip = sketch.point(truss.names.back());
  double angle = 0;
  run_batch(state, 1, [&] {
    angle += 0.005;
    const gp_Pnt target = tip.Rotated({sketch.point(truss.names[0]), {0, 0, 1}}, angle);
    sketch.drag(truss.names.back(), target);
    return sketch.point(truss.names.back()).Distance(target) < 1e-6;
  });
}

BENCHMARK(truss_rootbox)
    ->Arg(20)
    ->Arg(100)
    ->Arg(500)
    ->Arg(1000)
    ->Arg(5000)
    ->Unit(benchmark::kMillisecond);
BENCHMARK(truss_slvs)->Arg(20)->Arg(100)->Arg(500)->Unit(benchmark::kMillisecond);
BENCHMARK(drag_rootbox)->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace rootbox::testing
