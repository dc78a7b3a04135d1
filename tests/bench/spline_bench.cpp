// Random cubic splines against each other and against NURBS sheets, preparation included. Each
// iteration runs the same batch of queries, and `hits` tells how many each engine finds in one.
#include <benchmark/benchmark.h>

#include <Geom2dAPI_InterCurveCurve.hxx>
#include <Geom2d_BSplineCurve.hxx>
#include <GeomAPI.hxx>
#include <GeomAPI_IntCS.hxx>
#include <Geom_BSplineCurve.hxx>
#include <Geom_BSplineSurface.hxx>
#include <gp_Pln.hxx>
#include <utility>
#include <vector>

#include "bench/batch.hpp"
#include "rootbox/rootbox.hpp"
#include "support/random.hpp"

namespace rootbox::testing {
namespace {

struct CubicKnots {
  explicit CubicKnots(int poles) : values(1, poles - 2), counts(1, poles - 2) {
    for (int i = 1; i <= values.Upper(); ++i) values(i) = i;
    counts.Init(1);
    counts.ChangeFirst() = counts.ChangeLast() = 4;
  }
  TColStd_Array1OfReal values;
  TColStd_Array1OfInteger counts;
};

Handle(Geom_Curve) spline(Random& random, double height) {
  TColgp_Array1OfPnt poles(1, 12);
  for (gp_Pnt& pole : poles) {
    pole = {random.between(1, 10), random.between(1, 10), random.between(-height, height)};
  }
  const CubicKnots knots(poles.Length());
  return new Geom_BSplineCurve(poles, knots.values, knots.counts, 3);
}

Handle(Geom_Surface) sheet(Random& random) {
  constexpr int kSide = 10;
  TColgp_Array2OfPnt poles(1, kSide, 1, kSide);
  TColStd_Array2OfReal weights(1, kSide, 1, kSide);
  for (int i = 1; i <= kSide; ++i) {
    for (int j = 1; j <= kSide; ++j) {
      poles(i, j) = {1.0 * i, 1.0 * j, random.between(-1.5, 1.5)};
      weights(i, j) = random.between(0.7, 1.4);
    }
  }
  const CubicKnots knots(kSide);
  return new Geom_BSplineSurface(poles, weights, knots.values, knots.values, knots.counts,
                                 knots.counts, 3, 3);
}

template <class Make>
auto queries(int count, Make make) {
  Random random(1);
  std::vector<decltype(make(random))> result;
  for (int i = 0; i < count; ++i) result.push_back(make(random));
  return result;
}

auto curve_pairs() {
  return queries(200, [](Random& random) {
    const auto planar = [&] { return GeomAPI::To2d(spline(random, 0), gp_Pln()); };
    return std::pair{planar(), planar()};
  });
}

auto curves_and_sheets() {
  return queries(50, [](Random& random) { return std::pair{spline(random, 1), sheet(random)}; });
}

template <class Queries, class Count>
void run_pairs(benchmark::State& state, const Queries& pairs, Count count_hits) {
  run_batch(state, pairs.size(), [&] {
    std::size_t hits = 0;
    for (const auto& [a, b] : pairs) hits += static_cast<std::size_t>(count_hits(a, b));
    return hits;
  });
}

constexpr auto kOurs = [](const auto& a, const auto& b) {
  return intersect(Geometry(a), Geometry(b)).hits.size();
};

void two_curves_rootbox(benchmark::State& state) { run_pairs(state, curve_pairs(), kOurs); }
void two_curves_occt(benchmark::State& state) {
  run_pairs(state, curve_pairs(), [](const auto& a, const auto& b) {
    return Geom2dAPI_InterCurveCurve(a, b, 1e-7).NbPoints();
  });
}
void curve_and_sheet_rootbox(benchmark::State& state) {
  run_pairs(state, curves_and_sheets(), kOurs);
}
void curve_and_sheet_occt(benchmark::State& state) {
  run_pairs(state, curves_and_sheets(),
            [](const auto& a, const auto& b) { return GeomAPI_IntCS(a, b).NbPoints(); });
}

BENCHMARK(two_curves_rootbox);
BENCHMARK(two_curves_occt);
BENCHMARK(curve_and_sheet_rootbox);
BENCHMARK(curve_and_sheet_occt);

}  // namespace
}  // namespace rootbox::testing
