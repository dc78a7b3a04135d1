// Shoots lines and a spline through STEP and IGES models, and times OCCT on the lines.
//   shoot_models FILE...
#include <BRepBndLib.hxx>
#include <BRep_Tool.hxx>
#include <Bnd_Box.hxx>
#include <GeomAPI_PointsToBSpline.hxx>
#include <Geom_BSplineCurve.hxx>
#include <IGESControl_Reader.hxx>
#include <IntCurvesFace_ShapeIntersector.hxx>
#include <Message.hxx>
#include <Message_Messenger.hxx>
#include <STEPControl_Reader.hxx>
#include <TopExp.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Vertex.hxx>
#include <chrono>
#include <cstdio>
#include <optional>
#include <rootbox/rootbox.hpp>
#include <string>

namespace {

template <class Reader>
TopoDS_Shape read_with(const char* path) {
  Reader reader;
  if (reader.ReadFile(path) != IFSelect_RetDone) return {};
  reader.TransferRoots();
  return reader.OneShape();
}

template <class Work>
double milliseconds(Work work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start)
      .count();
}

// Runs the same queries on one model through rootbox and through OCCT, and prints their times.
class Comparison {
 public:
  explicit Comparison(const TopoDS_Shape& shape) : shape_(shape) {
    BRepBndLib::AddOptimal(shape, box_);
    ours_ = milliseconds([&] { model_.emplace(shape); });
    theirs_ = milliseconds([&] { occt_.Load(shape, Precision::Confusion()); });
    std::printf("  preparing: rootbox %.3f ms, OCCT %.3f ms\n", ours_, theirs_);
  }

  /// The point at these fractions of the model's bounding box.
  [[nodiscard]] gp_XYZ at(double x, double y, double z) const {
    const gp_XYZ corner = box_.CornerMin().XYZ();
    return corner + (box_.CornerMax().XYZ() - corner).Multiplied(gp_XYZ(x, y, z));
  }

  void shoot_line(const gp_XYZ& from, const gp_XYZ& to) {
    const gp_Lin line(from, to - from);
    ours_ += shoot("line", line);
    const double theirs =
        milliseconds([&] { occt_.Perform(line, -Precision::Infinite(), Precision::Infinite()); });
    std::printf("    OCCT: %d hits in %.3f ms\n", occt_.NbPnt(), theirs);
    theirs_ += theirs;
  }

  /// OCCT is not asked: it can take most of a minute on a spline, and cannot be stopped.
  void shoot_spline(const Handle(Geom_Curve) & spline) { shoot("spline", spline); }

  /// Prints the totals. True if nothing was left undecided.
  [[nodiscard]] bool finish() const {
    std::printf("  preparing and lines: rootbox %.3f ms, OCCT %.3f ms\n\n", ours_, theirs_);
    return complete_;
  }

 private:
  // Prints the hits, and returns the milliseconds that they took.
  template <class Curve>
  double shoot(const char* name, const Curve& curve) {
    rootbox::Intersection result;
    const double ours =
        milliseconds([&] { result = intersect(rootbox::Geometry(curve), *model_); });
    std::printf("  %s: rootbox %zu hits in %.3f ms%s\n", name, result.hits.size(), ours,
                result.complete ? "" : " (NOT complete)");
    for (const rootbox::Hit& hit : result.hits) {
      std::printf(
          "    %12.8f %12.8f %12.8f  %-10s  %s\n", hit.b.point.X(), hit.b.point.Y(),
          hit.b.point.Z(), name_of(hit.b.support).c_str(),
          hit.kind == rootbox::HitKind::crossing ? "crossing, proved" : "touch, within tolerance");
    }
    complete_ = complete_ && result.complete;
    return ours;
  }

  [[nodiscard]] std::string name_of(const TopoDS_Shape& support) const {
    NCollection_IndexedMap<TopoDS_Shape, TopTools_ShapeMapHasher> same_type;
    TopExp::MapShapes(shape_, support.ShapeType(), same_type);
    const std::string number = std::to_string(same_type.FindIndex(support));
    if (support.ShapeType() == TopAbs_FACE) return "face " + number;
    return (support.ShapeType() == TopAbs_EDGE ? "edge " : "vertex ") + number;
  }

  TopoDS_Shape shape_;
  Bnd_Box box_;
  std::optional<rootbox::Geometry> model_;
  IntCurvesFace_ShapeIntersector occt_;
  double ours_ = 0;
  double theirs_ = 0;
  bool complete_ = true;
};

bool shoot(const TopoDS_Shape& shape) {
  Comparison comparison(shape);
  comparison.shoot_line(comparison.at(0, 0.45, 0.4), comparison.at(1, 0.55, 0.6));
  comparison.shoot_line(comparison.at(0.15, 0, 0.3), comparison.at(0.2, 1, 0.7));
  comparison.shoot_line(comparison.at(0.8, 0.4, 0), comparison.at(0.7, 0.6, 1));
  // A line aimed at a vertex, where faces are most easily counted twice or not at all.
  const TopoDS_Shape vertex = TopExp_Explorer(shape, TopAbs_VERTEX).Value();
  comparison.shoot_line(comparison.at(0.4, 0.3, 0.2), BRep_Tool::Pnt(TopoDS::Vertex(vertex)).XYZ());

  NCollection_Array1<gp_Pnt> helix(0, 24);
  for (int i = helix.Lower(); i <= helix.Upper(); ++i) {
    helix(i) = comparison.at(i / 24.0, 0.5 + 0.25 * std::cos(i), 0.5 + 0.35 * std::sin(i));
  }
  comparison.shoot_spline(GeomAPI_PointsToBSpline(helix).Curve());
  return comparison.finish();
}

}  // namespace

int main(int argc, char** argv) {
  Message::DefaultMessenger()->ChangePrinters().Clear();
  bool complete = true;
  for (int i = 1; i < argc; ++i) {
    TopoDS_Shape shape = read_with<STEPControl_Reader>(argv[i]);
    if (shape.IsNull()) shape = read_with<IGESControl_Reader>(argv[i]);
    try {
      if (shape.IsNull()) throw rootbox::Error("cannot read it as STEP or IGES");
      std::printf("%s\n", argv[i]);
      complete = shoot(shape) && complete;
    } catch (const rootbox::Error& error) {
      std::fprintf(stderr, "%s: %s\n", argv[i], error.what());
      return 2;
    }
  }
  std::puts(complete ? "Every search was complete." : "Some searches were not complete.");
  return complete ? 0 : 3;
}
