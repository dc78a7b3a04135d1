// Clash checks beside what users of OCCT do: BRepAlgoAPI_Common, or BRepExtrema_DistShapeShape, on
// each pair of solids whose boxes meet. The answers are the pairs that interfere. The distance
// cannot tell those from the pairs that touch.
#include <BRepAlgoAPI_Common.hxx>
#include <BRepAlgoAPI_Cut.hxx>
#include <BRepAlgoAPI_Fuse.hxx>
#include <BRepBndLib.hxx>
#include <BRepBuilderAPI_NurbsConvert.hxx>
#include <BRepExtrema_DistShapeShape.hxx>
#include <BRepPrimAPI_MakeBox.hxx>
#include <BRepPrimAPI_MakeCylinder.hxx>
#include <Bnd_Box.hxx>
#include <Precision.hxx>
#include <TopExp_Explorer.hxx>
#include <fstream>
#include <string>
#include <vector>

#include "bench/batch.hpp"
#include "io/read/model/shape_file.hpp"
#include "rootbox/rootbox.hpp"
#include "support/random.hpp"

namespace rootbox::testing {
namespace {

using Parts = std::vector<Part>;
using Engine = std::size_t (*)(const Parts&);

std::size_t by_rootbox(const Parts& parts) {
  ClashOptions options;
  options.threads = 1;
  const Clashes result = clashes(Assembly(parts), 0, options);
  return static_cast<std::size_t>(
      std::ranges::count(result.pairs, Relation::interfering, &Clash::relation));
}

template <class Test>
std::size_t count_pairs(const Parts& parts, Test test) {
  std::vector<Bnd_Box> boxes(parts.size());
  std::size_t count = 0;
  for (std::size_t i = 0; i < parts.size(); ++i) {
    BRepBndLib::Add(parts[i].shape, boxes[i]);
    for (std::size_t j = 0; j < i; ++j) {
      if (!boxes[i].IsOut(boxes[j]) && test(parts[j].shape, parts[i].shape)) ++count;
    }
  }
  return count;
}

std::size_t by_common(const Parts& parts) {
  return count_pairs(parts, [](const TopoDS_Shape& a, const TopoDS_Shape& b) {
    BRepAlgoAPI_Common common(a, b);
    return common.IsDone() && TopExp_Explorer(common.Shape(), TopAbs_SOLID).More();
  });
}

std::size_t by_distance(const Parts& parts) {
  return count_pairs(parts, [](const TopoDS_Shape& a, const TopoDS_Shape& b) {
    const BRepExtrema_DistShapeShape distance(a, b);
    return distance.IsDone() && distance.Value() <= Precision::Confusion();
  });
}

TopoDS_Shape rod(double x, double y, double radius, double bottom, double top) {
  return BRepPrimAPI_MakeCylinder(gp_Ax2({x, y, bottom}, gp::DZ()), radius, top - bottom);
}

TopoDS_Shape at(const TopoDS_Shape& shape, const gp_Vec& shift, double angle = 0) {
  gp_Trsf motion;
  motion.SetRotation(gp::OZ(), angle);
  motion.SetTranslationPart(shift);
  return shape.Moved(motion);
}

// Plates with `side` × `side` holes, and a bolt that fits each exactly. The last bolt sits too
// low. If `is_turned`, each bolt has another angle, so that no pair repeats.
Parts bolted_plates(int plates, int side, bool is_turned) {
  constexpr double kPitch = 10;
  TopoDS_Shape plate = BRepPrimAPI_MakeBox({-5, -5, 0}, kPitch * side, kPitch * side, 5);
  std::vector<gp_Vec> holes;
  for (int i = 0; i < side; ++i) {
    for (int j = 0; j < side; ++j) holes.emplace_back(kPitch * i, kPitch * j, 0);
  }
  for (const gp_Vec& hole : holes)
    plate = BRepAlgoAPI_Cut(plate, rod(hole.X(), hole.Y(), 2, -1, 6));
  const TopoDS_Shape bolt = BRepAlgoAPI_Fuse(rod(0, 0, 2, -3, 5), rod(0, 0, 3.5, 5, 8));
  Random random(1);
  Parts parts;
  for (int k = 0; k < plates; ++k) {
    const gp_Vec lift(0, 0, 20 * k);
    parts.push_back({at(plate, lift), {}});
    for (const gp_Vec& hole : holes)
      parts.push_back({at(bolt, lift + hole, is_turned ? random.between(0, 6) : 0), {}});
  }
  parts.back().shape = at(parts.back().shape, {0, 0, -0.01});
  return parts;
}

Parts bolts() { return bolted_plates(1, 5, true); }

Parts spline_bolts() {
  Parts parts = bolted_plates(1, 2, true);
  for (Part& part : parts) part.shape = BRepBuilderAPI_NurbsConvert(part.shape, true);
  return parts;
}

// Four screws at random, most of which run through each other.
Parts screws() {
  const TopoDS_Shape screw = plugin::read_shape(ROOTBOX_MODELS "/step/screw.step").shape;
  Random random(1);
  Parts parts;
  for (int i = 0; i < 4; ++i) {
    const gp_Vec shift{random.between(-8, 8), random.between(-8, 8), random.between(-8, 8)};
    parts.push_back({at(screw, shift, random.between(0, 0.3)), {}});
  }
  return parts;
}

void run(benchmark::State& state, Engine engine, Parts (*make)()) {
  const Parts parts = make();
  run_batch(state, 1, [&] { return engine(parts); });
}

// Of the whole process, since the last reset.
double peak_megabytes() {
  std::ifstream status("/proc/self/status");
  double kilobytes = 0;
  for (std::string word; status >> word;) {
    if (word == "VmHWM:") status >> kilobytes;
  }
  return kilobytes / 1024;
}

void many_bolts(benchmark::State& state, int plates, bool is_turned) {
  const Parts parts = bolted_plates(plates, 5, is_turned);
  std::ofstream("/proc/self/clear_refs") << "5";  // Resets the peak.
  run_batch(state, 1, [&] { return by_rootbox(parts); });
  state.counters["megabytes"] = peak_megabytes();
}

[[maybe_unused]] const bool is_registered = [] {
  using benchmark::RegisterBenchmark;
  using Named = std::pair<std::string, Engine>;
  for (const auto& [key, engine] :
       {Named("rootbox", by_rootbox), Named("common", by_common), Named("distance", by_distance)}) {
    RegisterBenchmark(("clash_" + key + "/bolts").c_str(), run, engine, bolts);
    RegisterBenchmark(("clash_" + key + "/splines").c_str(), run, engine, spline_bolts);
    RegisterBenchmark(("clash_" + key + "/heap").c_str(), run, engine, screws);
  }
  RegisterBenchmark("clash_many/alike", many_bolts, 400, false)->Iterations(1);
  RegisterBenchmark("clash_many/turned", many_bolts, 400, true)->Iterations(1);
  return true;
}();

}  // namespace
}  // namespace rootbox::testing
