// Random splines against each other, preparation included. Each engine gets the same batch of
// queries.
#include <BRepBuilderAPI_MakeEdge.hxx>
#include <BRepBuilderAPI_MakeFace.hxx>
#include <BRepExtrema_DistShapeShape.hxx>
#include <Geom2dAPI_InterCurveCurve.hxx>
#include <GeomAPI_IntCS.hxx>
#include <GeomAPI_ProjectPointOnSurf.hxx>
#include <utility>
#include <vector>

#include "bench/batch.hpp"
#include "bench/splines.hpp"
#include "rootbox/rootbox.hpp"

namespace rootbox::testing {
namespace {

constexpr std::size_t kPointsPerSheet = 100;

auto two_curves(Random& random) { return std::pair{spline(random, 0), spline(random, 0)}; }
auto curve_and_sheet(Random& random) { return std::pair{spline(random, 1), sheet(random)}; }

auto points_and_sheet(Random& random) {
  std::vector<gp_Pnt> points(kPointsPerSheet);
  for (gp_Pnt& p : points) p = {random.between(2, 9), random.between(2, 9), random.between(-2, 2)};
  return std::pair{points, sheet(random)};
}

using Shapes = std::pair<TopoDS_Shape, TopoDS_Shape>;

Shapes two_edges(Random& random) {
  return {BRepBuilderAPI_MakeEdge(spline(random, 4).curve),
          BRepBuilderAPI_MakeEdge(spline(random, 4).curve)};
}

Shapes two_faces(Random& random) {
  return {BRepBuilderAPI_MakeFace(sheet(random).surface, 1e-7),
          BRepBuilderAPI_MakeFace(sheet(random, 10, 3.2).surface, 1e-7)};
}

// A kind of query. `with(engine, answer)` registers `answer(a, b)`, which counts the answers.
template <class Pair>
struct Workload {
  std::string name;
  Pair (*make)(Random&);
  std::size_t pairs;
  std::size_t queries_per_pair = 1;

  template <class Answer>
  const Workload& with(const std::string& engine, Answer answer) const {
    benchmark::RegisterBenchmark(
        (name + "_" + engine).c_str(), [*this, answer](benchmark::State& state) {
          Random random(1);
          std::vector<Pair> all;
          while (all.size() < pairs) all.push_back(make(random));
          run_searches(state, pairs * queries_per_pair, [&](std::uint64_t& boxes) {
            std::size_t hits = 0;
            for (const auto& [a, b] : all) hits += static_cast<std::size_t>(answer(a, b, boxes));
            return hits;
          });
        });
    return *this;
  }
};

template <class Pair>
Workload<Pair> workload(const char* name, Pair (*make)(Random&), std::size_t pairs,
                        std::size_t queries_per_pair = 1) {
  return {name, make, pairs, queries_per_pair};
}

std::size_t count(const Intersection& result, std::uint64_t& boxes) {
  boxes += result.stats.boxes;
  return result.hits.size();
}

std::size_t count(const Distance& result, std::uint64_t& boxes) {
  boxes += result.stats.boxes;
  return result.pairs.size();
}

void add_intersections() {
  const auto sisl = [](auto& a, auto& b, auto&) { return sisl_crossings(a, b); };
  workload("two_curves", two_curves, 200)
      .with("rootbox",
            [](auto& a, auto& b, auto& boxes) {
              return count(intersect(Geometry(a.planar), Geometry(b.planar)), boxes);
            })
      .with("occt",
            [](auto& a, auto& b, auto&) {
              return Geom2dAPI_InterCurveCurve(a.planar, b.planar, 1e-7).NbPoints();
            })
      .with("sisl", sisl);
  workload("curve_and_sheet", curve_and_sheet, 50)
      .with("rootbox",
            [](auto& a, auto& b, auto& boxes) {
              return count(intersect(Geometry(a.curve), Geometry(b.surface)), boxes);
            })
      .with("occt",
            [](auto& a, auto& b, auto&) { return GeomAPI_IntCS(a.curve, b.surface).NbPoints(); })
      .with("sisl", sisl);
}

void add_projections() {
  const auto sum = [](const std::vector<gp_Pnt>& points, auto answer) {
    std::size_t total = 0;
    for (const gp_Pnt& point : points) total += answer(point);
    return total;
  };
  workload("point_and_sheet", points_and_sheet, 10, kPointsPerSheet)
      .with("rootbox",
            [=](auto& points, auto& b, auto& boxes) {
              const Geometry prepared(b.surface);
              return sum(points, [&](const gp_Pnt& p) {
                return count(closest(Geometry(p), prepared), boxes);
              });
            })
      .with("occt",
            [=](auto& points, auto& b, auto&) {
              GeomAPI_ProjectPointOnSurf projector;
              projector.Init(b.surface, 1, 8, 1, 8);
              return sum(points, [&](const gp_Pnt& p) {
                projector.Perform(p);
                return projector.NbPoints() > 0 ? 1U : 0U;
              });
            })
      .with("sisl", [=](auto& points, auto& b, auto&) {
        return sum(points, [&](const gp_Pnt& p) { return sisl_feet(p, b); });
      });
}

[[maybe_unused]] const bool registered = [] {
  add_intersections();
  add_projections();
  for (const auto& shapes :
       {workload("two_edges", two_edges, 100), workload("two_faces", two_faces, 10)}) {
    shapes
        .with("rootbox",
              [](auto& a, auto& b, auto& boxes) {
                return count(closest(Geometry(a), Geometry(b)), boxes);
              })
        .with("occt", [](auto& a, auto& b, auto&) {
          return BRepExtrema_DistShapeShape(a, b).NbSolution();
        });
  }
  return true;
}();

}  // namespace
}  // namespace rootbox::testing
