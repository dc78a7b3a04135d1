// The queries that people put to machine parts, on generated ones: lines along holes and edges, the
// centres of holes, and close fits. Each iteration prepares the parts anew. Then an assembly of
// many parts, and the closed forms of bare primitives.
#include <benchmark/benchmark.h>
#include <malloc.h>

#include <BRepAlgoAPI_Cut.hxx>
#include <BRepBuilderAPI_MakeVertex.hxx>
#include <BRepExtrema_DistShapeShape.hxx>
#include <BRepPrimAPI_MakeBox.hxx>
#include <BRepPrimAPI_MakeCone.hxx>
#include <BRepPrimAPI_MakeCylinder.hxx>
#include <BRepPrimAPI_MakeSphere.hxx>
#include <BRepPrimAPI_MakeTorus.hxx>
#include <BRep_Builder.hxx>
#include <Extrema_ExtElC.hxx>
#include <Extrema_ExtElCS.hxx>
#include <Extrema_ExtPElS.hxx>
#include <Geom_Circle.hxx>
#include <Geom_CylindricalSurface.hxx>
#include <Geom_SphericalSurface.hxx>
#include <Geom_ToroidalSurface.hxx>
#include <IntAna_IntConicQuad.hxx>
#include <IntAna_Quadric.hxx>
#include <IntCurvesFace_ShapeIntersector.hxx>
#include <Precision.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS_Compound.hxx>
#include <array>
#include <gp_Circ.hxx>
#include <gp_Cylinder.hxx>
#include <gp_Sphere.hxx>
#include <gp_Torus.hxx>
#include <vector>

#include "bench/batch.hpp"
#include "rootbox/rootbox.hpp"
#include "support/random.hpp"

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

constexpr int kBoxesInRow = 100;

TopoDS_Shape placed_boxes() {
  const TopoDS_Shape box = BRepPrimAPI_MakeBox(1, 1, 1);
  const BRep_Builder builder;
  TopoDS_Compound all;
  builder.MakeCompound(all);
  for (int i = 0; i < kBoxesInRow; ++i) {
    for (int j = 0; j < kBoxesInRow; ++j) {
      gp_Trsf motion;
      motion.SetRotation(gp_Ax1({}, gp_Dir(1, 2, 3)), i + 0.1 * j);
      motion.SetTranslationPart(gp_Vec(3.0 * i, 3.0 * j, 0));
      builder.Add(all, box.Moved(motion));
    }
  }
  return all;
}

double megabytes_in_use() {
  const struct mallinfo2 heap = mallinfo2();
  return static_cast<double>(heap.uordblks + heap.hblkhd) / 1e6;
}

// The time is that of preparing and of one line, which builds the hierarchy. The memory is also
// measured after a thousand more lines and as many points.
void assembly_rootbox(benchmark::State& state) {
  const TopoDS_Shape boxes = placed_boxes();
  const Geometry line(gp_Lin({0.3, 0.3, 0}, gp::DZ()));
  run_batch(state, 1, [&] { return intersect(line, Geometry(boxes)).hits.size(); });
  const double before = megabytes_in_use();
  const Geometry model(boxes);
  intersect(line, model);
  state.counters["megabytes"] = megabytes_in_use() - before;
  Random random(1);
  const auto any_point = [&] {
    return gp_Pnt(random.between(0, 3 * kBoxesInRow), random.between(0, 3 * kBoxesInRow), 0.5);
  };
  for (int query = 0; query < 1000; ++query) {
    intersect(Geometry(gp_Lin(any_point(), gp_Dir(1, 2, 3))), model);
    closest(Geometry(any_point()), model);
  }
  state.counters["megabytes_later"] = megabytes_in_use() - before;
}

void assembly_occt(benchmark::State& state) {
  const TopoDS_Shape boxes = placed_boxes();
  run_batch(state, 1, [&] {
    IntCurvesFace_ShapeIntersector intersector;
    intersector.Load(boxes, Precision::Confusion());
    intersector.Perform(gp_Lin({0.3, 0.3, 0}, gp::DZ()), -Precision::Infinite(),
                        Precision::Infinite());
    return intersector.NbPnt();
  });
}

// Times `query(line)` on lines near the origin. The other operand is prepared once.
template <class Query>
void on_lines(benchmark::State& state, Query query) {
  Random random(1);
  const auto any = [&] {
    return gp_XYZ{random.between(-4, 4), random.between(-4, 4), random.between(-4, 4)};
  };
  std::vector<gp_Lin> lines(200);
  for (gp_Lin& line : lines) line = {gp_Pnt(any()), gp_Dir(any())};
  run_batch(state, lines.size(), [&] {
    std::size_t answers = 0;
    for (const gp_Lin& line : lines) answers += static_cast<std::size_t>(query(line));
    return answers;
  });
}

template <class Bare, class... Sizes>
Geometry bare(Sizes... sizes) {
  return Geometry(Handle(Bare)(new Bare(gp_Ax2(), sizes...)));
}

void line_cylinder_rootbox(benchmark::State& state) {
  const Geometry cylinder = bare<Geom_CylindricalSurface>(3.0);
  on_lines(state,
           [&](const gp_Lin& line) { return intersect(Geometry(line), cylinder).hits.size(); });
}

void line_cylinder_occt(benchmark::State& state) {
  const IntAna_Quadric cylinder(gp_Cylinder(gp_Ax2(), 3));
  on_lines(state,
           [&](const gp_Lin& line) { return IntAna_IntConicQuad(line, cylinder).NbPoints(); });
}

void line_circle_rootbox(benchmark::State& state) {
  const Geometry circle = bare<Geom_Circle>(3.0);
  on_lines(state,
           [&](const gp_Lin& line) { return extrema(Geometry(line), circle).extrema.size(); });
}

void line_circle_occt(benchmark::State& state) {
  const gp_Circ circle(gp_Ax2(), 3);
  on_lines(state, [&](const gp_Lin& line) {
    return Extrema_ExtElC(line, circle, Precision::Confusion()).NbExt();
  });
}

void line_sphere_rootbox(benchmark::State& state) {
  const Geometry sphere = bare<Geom_SphericalSurface>(0.1);
  on_lines(state,
           [&](const gp_Lin& line) { return extrema(Geometry(line), sphere).extrema.size(); });
}

void line_sphere_occt(benchmark::State& state) {
  const gp_Sphere sphere(gp_Ax2(), 0.1);
  on_lines(state, [&](const gp_Lin& line) { return Extrema_ExtElCS(line, sphere).NbExt(); });
}

void point_torus_rootbox(benchmark::State& state) {
  const Geometry torus = bare<Geom_ToroidalSurface>(3.0, 1.0);
  on_lines(state, [&](const gp_Lin& line) {
    return closest(Geometry(line.Location()), torus).pairs.size();
  });
}

void point_torus_occt(benchmark::State& state) {
  const gp_Torus torus(gp_Ax2(), 3, 1);
  on_lines(state, [&](const gp_Lin& line) {
    return Extrema_ExtPElS(line.Location(), torus, Precision::Confusion()).NbExt();
  });
}

BENCHMARK(axes_rootbox);
BENCHMARK(axes_occt);
BENCHMARK(centres_rootbox);
BENCHMARK(centres_occt);
BENCHMARK(fits_rootbox);
BENCHMARK(fits_occt);
BENCHMARK(assembly_rootbox);
BENCHMARK(assembly_occt);
BENCHMARK(line_cylinder_rootbox);
BENCHMARK(line_cylinder_occt);
BENCHMARK(line_circle_rootbox);
BENCHMARK(line_circle_occt);
BENCHMARK(line_sphere_rootbox);
BENCHMARK(line_sphere_occt);
BENCHMARK(point_torus_rootbox);
BENCHMARK(point_torus_occt);

}  // namespace
}  // namespace rootbox::testing
