// Sections beside BRepAlgoAPI_Section, which is asked for the same: splines, with a curve on each
// face. Each iteration prepares the operands anew, and the answers are the edges.
#include <BRepAlgoAPI_Section.hxx>
#include <BRepBndLib.hxx>
#include <BRepBuilderAPI_MakeFace.hxx>
#include <BRepBuilderAPI_Transform.hxx>
#include <BRep_Builder.hxx>
#include <Bnd_Box.hxx>
#include <Precision.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS_Compound.hxx>
#include <filesystem>
#include <string>
#include <vector>

#include "bench/batch.hpp"
#include "bench/splines.hpp"
#include "io/read/model/shape_file.hpp"
#include "rootbox/rootbox.hpp"

namespace rootbox::testing {
namespace {

// One shape, and the tools that cut it in turn.
struct Cuts {
  TopoDS_Shape shape;
  std::vector<TopoDS_Shape> tools;
};

std::size_t edges_by_rootbox(const Cuts& cuts) {
  const Geometry prepared(cuts.shape);
  std::size_t edges = 0;
  for (const TopoDS_Shape& tool : cuts.tools)
    edges += section(prepared, Geometry(tool)).curves.size();
  return edges;
}

std::size_t edges_by_occt(const Cuts& cuts) {
  std::size_t edges = 0;
  for (const TopoDS_Shape& tool : cuts.tools) {
    BRepAlgoAPI_Section cut(cuts.shape, tool, false);
    cut.SetNonDestructive(true);
    cut.Approximation(true);
    cut.ComputePCurveOn1(true);
    cut.ComputePCurveOn2(true);
    cut.Build();
    if (!cut.IsDone()) continue;
    for (TopExp_Explorer edge(cut.Shape(), TopAbs_EDGE); edge.More(); edge.Next()) ++edges;
  }
  return edges;
}

using Engine = std::size_t (*)(const Cuts&);

void run(benchmark::State& state, Engine engine, const std::vector<Cuts>& batch) {
  run_batch(state, batch.size() * batch[0].tools.size(), [&] {
    std::size_t edges = 0;
    for (const Cuts& cuts : batch) edges += engine(cuts);
    return edges;
  });
}

TopoDS_Shape model(const std::string& name) {
  return plugin::read_shape(ROOTBOX_MODELS "/" + name).shape;
}

// Through a point of the middle half of the shape's box.
gp_Ax1 any_axis(Random& random, const Bnd_Box& box) {
  const auto triple = [&](double low, double high) {
    return gp_XYZ{random.between(low, high), random.between(low, high), random.between(low, high)};
  };
  const gp_XYZ corner = box.CornerMin().XYZ();
  const gp_XYZ point = corner + (box.CornerMax().XYZ() - corner).Multiplied(triple(0.25, 0.75));
  return {point, triple(-1, 1)};
}

Bnd_Box box_of(const TopoDS_Shape& shape) {
  Bnd_Box box;
  BRepBndLib::AddOptimal(shape, box);
  return box;
}

TopoDS_Shape square(const gp_Ax1& normal, double half_side) {
  return BRepBuilderAPI_MakeFace(gp_Pln(normal.Location(), normal.Direction()), -half_side,
                                 half_side, -half_side, half_side);
}

void sheets(benchmark::State& state, Engine engine) {
  Random random(1);
  const auto face = [&](double lift) -> TopoDS_Shape {
    return BRepBuilderAPI_MakeFace(sheet(random, 10, lift).surface, Precision::Confusion());
  };
  std::vector<Cuts> batch;
  for (int i = 0; i < 10; ++i) batch.push_back({face(0), {face(0.1 * i)}});
  run(state, engine, batch);
}

void planes(benchmark::State& state, Engine engine, const std::string& name) {
  Random random(1);
  Cuts cuts{model(name), {}};
  const Bnd_Box box = box_of(cuts.shape);
  for (int i = 0; i < 20; ++i)
    cuts.tools.push_back(square(any_axis(random, box), std::sqrt(box.SquareExtent())));
  run(state, engine, {cuts});
}

void models(benchmark::State& state, Engine engine, const std::string& name) {
  Random random(1);
  const TopoDS_Shape shape = model(name);
  const Bnd_Box box = box_of(shape);
  std::vector<Cuts> batch;
  for (int i = 0; i < 4; ++i) {
    gp_Trsf turn;
    const gp_Ax1 axis = any_axis(random, box);
    turn.SetRotation(axis, random.between(0.2, 3));
    batch.push_back({shape, {BRepBuilderAPI_Transform(shape, turn, true)}});
  }
  run(state, engine, batch);
}

// Two rows of screws, each with as many faces as the argument says. The rows cross at their first
// screws if `is_across`, so the section stays the same. Otherwise each screw meets its twin.
void rows(benchmark::State& state, bool is_across) {
  constexpr int kFacesOfAScrew = 10;
  constexpr double kPitch = 60;  // More than a screw's length.
  const TopoDS_Shape screw = model("step/screw.step");
  Random random(1);
  gp_Trsf turn;
  turn.SetRotation(any_axis(random, box_of(screw)), 1);
  const auto row_of = [&](const TopoDS_Shape& part, const gp_Vec& direction) {
    const BRep_Builder builder;
    TopoDS_Compound row;
    builder.MakeCompound(row);
    for (int i = 0; i < state.range(0) / kFacesOfAScrew; ++i) {
      gp_Trsf move;
      move.SetTranslation(kPitch * i * direction);
      builder.Add(row, BRepBuilderAPI_Transform(part, move, true));
    }
    return row;
  };
  const TopoDS_Shape turned = BRepBuilderAPI_Transform(screw, turn, true);
  run(state, edges_by_rootbox,
      {{row_of(screw, gp::DX()), {row_of(turned, is_across ? gp::DY() : gp::DX())}}});
}

[[maybe_unused]] const bool is_registered = [] {
  using benchmark::RegisterBenchmark;
  for (const auto& [key, engine] : {std::pair<std::string, Engine>("rootbox", edges_by_rootbox),
                                    std::pair<std::string, Engine>("occt", edges_by_occt)}) {
    RegisterBenchmark(("section_sheets_" + key).c_str(), sheets, engine);
    for (const std::filesystem::path file :
         {"step/linkrods.step", "step/screw.step", "occ/bottle.brep"}) {
      const std::string ending = key + "/" + file.stem().string();
      RegisterBenchmark(("section_planes_" + ending).c_str(), planes, engine, file.string());
      RegisterBenchmark(("section_models_" + ending).c_str(), models, engine, file.string());
    }
  }
  for (const bool is_across : {true, false}) {
    RegisterBenchmark(is_across ? "section_rows/across" : "section_rows/along", rows, is_across)
        ->Arg(10)
        ->Arg(100)
        ->Arg(1000);
  }
  return true;
}();

}  // namespace
}  // namespace rootbox::testing
