// Random lines through real models, and points round them. Each iteration prepares the model anew.
#include <benchmark/benchmark.h>

#include <BRepBndLib.hxx>
#include <BRepBuilderAPI_MakeVertex.hxx>
#include <BRepExtrema_DistShapeShape.hxx>
#include <BRep_Builder.hxx>
#include <Bnd_Box.hxx>
#include <IntCurvesFace_ShapeIntersector.hxx>
#include <Precision.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS_Compound.hxx>
#include <string>
#include <vector>

#include "bench/batch.hpp"
#include "io/read/model/shape_file.hpp"
#include "rootbox/rootbox.hpp"
#include "support/random.hpp"

namespace rootbox::testing {
namespace {

struct Scene {
  explicit Scene(const std::string& name)
      : shape(plugin::read_shape(ROOTBOX_MODELS "/" + name).shape) {
    Bnd_Box box;
    BRepBndLib::Add(shape, box);
    Random random(1);
    const auto inside = [&] {
      const gp_XYZ shares{random.between(0, 1), random.between(0, 1), random.between(0, 1)};
      return box.CornerMin().XYZ() +
             (box.CornerMax().XYZ() - box.CornerMin().XYZ()).Multiplied(shares);
    };
    for (int i = 0; i < 2000; ++i) {
      const gp_XYZ from = inside();
      lines.emplace_back(from, inside() - from);
    }
  }

  TopoDS_Shape shape;
  std::vector<gp_Lin> lines;
};

void lines_rootbox(benchmark::State& state, const std::string& name) {
  const Scene scene(name);
  run_batch(state, scene.lines.size(), [&] {
    const Geometry model(scene.shape);
    std::size_t hits = 0;
    for (const gp_Lin& line : scene.lines) hits += intersect(Geometry(line), model).hits.size();
    return hits;
  });
}

void lines_occt(benchmark::State& state, const std::string& name) {
  const Scene scene(name);
  run_batch(state, scene.lines.size(), [&] {
    IntCurvesFace_ShapeIntersector intersector;
    intersector.Load(scene.shape, Precision::Confusion());
    int hits = 0;
    for (const gp_Lin& line : scene.lines) {
      intersector.Perform(line, -Precision::Infinite(), Precision::Infinite());
      hits += intersector.NbPnt();
    }
    return hits;
  });
}

constexpr std::size_t kPoints = 500;

// Given a solid, both engines would classify the point too, which takes OCCT most of its time.
TopoDS_Shape faces_of(const TopoDS_Shape& shape) {
  const BRep_Builder builder;
  TopoDS_Compound faces;
  builder.MakeCompound(faces);
  for (TopExp_Explorer face(shape, TopAbs_FACE); face.More(); face.Next())
    builder.Add(faces, face.Current());
  return faces;
}

void points_rootbox(benchmark::State& state, const std::string& name) {
  const Scene scene(name);
  const TopoDS_Shape faces = faces_of(scene.shape);
  run_batch(state, kPoints, [&] {
    const Geometry model(faces);
    std::size_t feet = 0;
    for (std::size_t i = 0; i < kPoints; ++i)
      feet += closest(Geometry(scene.lines[i].Location()), model).pairs.size();
    return feet;
  });
}

void points_occt(benchmark::State& state, const std::string& name) {
  const Scene scene(name);
  const TopoDS_Shape faces = faces_of(scene.shape);
  run_batch(state, kPoints, [&] {
    BRepExtrema_DistShapeShape distance;
    distance.LoadS2(faces);
    int feet = 0;
    for (std::size_t i = 0; i < kPoints; ++i) {
      distance.LoadS1(BRepBuilderAPI_MakeVertex(scene.lines[i].Location()).Vertex());
      feet += distance.Perform() ? distance.NbSolution() : 0;
    }
    return feet;
  });
}

BENCHMARK_CAPTURE(points_rootbox, linkrods, "step/linkrods.step");
BENCHMARK_CAPTURE(points_occt, linkrods, "step/linkrods.step");
BENCHMARK_CAPTURE(points_rootbox, bottle, "occ/bottle.brep");
BENCHMARK_CAPTURE(points_occt, bottle, "occ/bottle.brep");
BENCHMARK_CAPTURE(lines_rootbox, linkrods, "step/linkrods.step");
BENCHMARK_CAPTURE(lines_occt, linkrods, "step/linkrods.step");
BENCHMARK_CAPTURE(lines_rootbox, screw, "step/screw.step");
BENCHMARK_CAPTURE(lines_occt, screw, "step/screw.step");
BENCHMARK_CAPTURE(lines_rootbox, bearing, "iges/bearing.iges");
BENCHMARK_CAPTURE(lines_occt, bearing, "iges/bearing.iges");
BENCHMARK_CAPTURE(lines_rootbox, bottle, "occ/bottle.brep");
BENCHMARK_CAPTURE(lines_occt, bottle, "occ/bottle.brep");

}  // namespace
}  // namespace rootbox::testing
