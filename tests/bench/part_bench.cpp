// The queries that people put to machine parts, on generated ones: lines along holes and edges, the
// centres of holes, and close fits. Each iteration prepares the parts anew.
#include <benchmark/benchmark.h>

#include <BRepAlgoAPI_Cut.hxx>
#include <BRepBuilderAPI_MakeVertex.hxx>
#include <BRepExtrema_DistShapeShape.hxx>
#include <BRepPrimAPI_MakeBox.hxx>
#include <BRepPrimAPI_MakeCone.hxx>
#include <BRepPrimAPI_MakeCylinder.hxx>
#include <BRepPrimAPI_MakeSphere.hxx>
#include <BRepPrimAPI_MakeTorus.hxx>
#include <IntCurvesFace_ShapeIntersector.hxx>
#include <Precision.hxx>
#include <TopExp_Explorer.hxx>
#include <array>
#include <vector>

#include "bench/batch.hpp"
#include "rootbox/rootbox.hpp"

namespace rootbox::testing {
namespace {

// Given solids, both engines would also test whether one lies in the other.
TopoDS_Shape shell_of(const TopoDS_Shape& solid) {
  return TopExp_Explorer(solid, TopAbs_SHELL).Current();
}

gp_Ax2 upright(double x, double y, double z) { return {gp_Pnt(x, y, z), gp::DZ()}; }

// A plate with six rows of six counterbored holes.
struct Plate {
  Plate() {
    TopoDS_Shape solid = BRepPrimAPI_MakeBox(70, 70, 10);
    for (int i = 0; i < 36; ++i) {
      const int row = i / 6;
      const double x = 10.0 * (1 + i % 6);
      const double y = 10.0 * (1 + row);
      solid = BRepAlgoAPI_Cut(solid, BRepPrimAPI_MakeCylinder(upright(x, y, -1), 2, 12));
      solid = BRepAlgoAPI_Cut(solid, BRepPrimAPI_MakeCylinder(upright(x, y, 7), 3, 4));
      for (const double z : {0.0, 7.0, 10.0}) centres.emplace_back(x, y, z);
      // The hole's axis, a ruling of its wall, and a line in the floor of its counterbore.
      lines.emplace_back(gp_Pnt(x, y, 0), gp::DZ());
      lines.emplace_back(gp_Pnt(x + 2, y, 0), gp::DZ());
      lines.emplace_back(gp_Pnt(x, y, 7), gp::DX());
    }
    shell = shell_of(solid);
  }

  TopoDS_Shape shell;
  std::vector<gp_Pnt> centres;
  std::vector<gp_Lin> lines;
};

const Plate& plate() {
  static const Plate made_once;
  return made_once;
}

void axes_rootbox(benchmark::State& state) {
  run_batch(state, plate().lines.size(), [] {
    const Geometry model(plate().shell);
    std::size_t places = 0;
    for (const gp_Lin& line : plate().lines) {
      const Intersection found = intersect(Geometry(line), model);
      places += found.hits.size() + 2 * found.overlaps.size();
    }
    return places;
  });
}

void axes_occt(benchmark::State& state) {
  run_batch(state, plate().lines.size(), [] {
    IntCurvesFace_ShapeIntersector intersector;
    intersector.Load(plate().shell, Precision::Confusion());
    int hits = 0;
    for (const gp_Lin& line : plate().lines) {
      intersector.Perform(line, -Precision::Infinite(), Precision::Infinite());
      hits += intersector.NbPnt();
    }
    return hits;
  });
}

void centres_rootbox(benchmark::State& state) {
  run_batch(state, plate().centres.size(), [] {
    const Geometry model(plate().shell);
    std::size_t feet = 0;
    for (const gp_Pnt& centre : plate().centres)
      feet += closest(Geometry(centre), model).pairs.size();
    return feet;
  });
}

void centres_occt(benchmark::State& state) {
  run_batch(state, plate().centres.size(), [] {
    BRepExtrema_DistShapeShape distance;
    distance.LoadS2(plate().shell);
    int feet = 0;
    for (const gp_Pnt& centre : plate().centres) {
      distance.LoadS1(BRepBuilderAPI_MakeVertex(centre).Vertex());
      feet += distance.Perform() ? distance.NbSolution() : 0;
    }
    return feet;
  });
}

// A pin, a ball, a screw's head and an O-ring, each in its seat with gaps of three sizes.
std::vector<std::array<TopoDS_Shape, 2>> fits() {
  const TopoDS_Shape block = BRepPrimAPI_MakeBox(gp_Pnt(-20, -20, 0), 40, 40, 10);
  const auto seat = [&](const TopoDS_Shape& tool) {
    return shell_of(BRepAlgoAPI_Cut(block, tool));
  };
  const TopoDS_Shape bore = seat(BRepPrimAPI_MakeCylinder(upright(0, 0, -1), 5, 12));
  const TopoDS_Shape socket = seat(BRepPrimAPI_MakeSphere(gp_Pnt(0, 0, 8), 5));
  const TopoDS_Shape countersink = seat(BRepPrimAPI_MakeCone(upright(0, 0, -1), 2, 14, 12));
  std::vector<std::array<TopoDS_Shape, 2>> result;
  for (const double gap : {1e-1, 1e-3, 1e-5}) {
    result.push_back({bore, shell_of(BRepPrimAPI_MakeCylinder(upright(0, 0, -5), 5 - gap, 20))});
    result.push_back({socket, shell_of(BRepPrimAPI_MakeSphere(gp_Pnt(0, 0, 8), 5 - gap))});
    result.push_back(
        {countersink, shell_of(BRepPrimAPI_MakeCone(upright(0, 0, 2 + gap), 5, 9, 4))});
    result.push_back({bore, shell_of(BRepPrimAPI_MakeTorus(upright(0, 0, 5), 4 - gap, 1))});
  }
  return result;
}

void fits_rootbox(benchmark::State& state) {
  const auto pairs = fits();
  run_batch(state, pairs.size(), [&] {
    std::size_t places = 0;
    for (const auto& [a, b] : pairs) places += closest(Geometry(a), Geometry(b)).pairs.size();
    return places;
  });
}

void fits_occt(benchmark::State& state) {
  const auto pairs = fits();
  run_batch(state, pairs.size(), [&] {
    int places = 0;
    for (const auto& [a, b] : pairs) places += BRepExtrema_DistShapeShape(a, b).NbSolution();
    return places;
  });
}

BENCHMARK(axes_rootbox);
BENCHMARK(axes_occt);
BENCHMARK(centres_rootbox);
BENCHMARK(centres_occt);
BENCHMARK(fits_rootbox);
BENCHMARK(fits_occt);

}  // namespace
}  // namespace rootbox::testing
