#include "adapters/section/sections.hpp"

#include <BRepAdaptor_Curve.hxx>
#include <BRepAlgoAPI_Cut.hxx>
#include <BRepBuilderAPI_MakeFace.hxx>
#include <BRepBuilderAPI_NurbsConvert.hxx>
#include <BRepCheck_Analyzer.hxx>
#include <BRepFilletAPI_MakeFillet.hxx>
#include <BRepPrimAPI_MakeBox.hxx>
#include <BRepPrimAPI_MakeCone.hxx>
#include <BRepPrimAPI_MakeCylinder.hxx>
#include <BRepPrimAPI_MakeSphere.hxx>
#include <BRepPrimAPI_MakeTorus.hxx>
#include <BRepTools.hxx>
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <GCPnts_AbscissaPoint.hxx>
#include <Geom_Plane.hxx>
#include <Precision.hxx>
#include <TopExp.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Compound.hxx>
#include <algorithm>
#include <cstdlib>
#include <fstream>
#include <limits>
#include <numeric>
#include <sstream>
#include <utility>

#include "io/read/model/shape_file.hpp"
#include "topology/shape_index.hpp"

namespace rootbox::testing {
namespace {

const ::testing::TestInfo& current_test() {
  return *::testing::UnitTest::GetInstance()->current_test_info();
}

// The largest of a face and its boundary.
double tolerance_of(const TopoDS_Shape& face) {
  return face.IsNull() ? 0 : BRep_Tool::MaxTolerance(face, TopAbs_VERTEX);
}

// Each `fault_of` names what is wrong, or is empty.
std::string fault_of(const TopoDS_Edge& edge, const TopoDS_Shape& support) {
  constexpr int kSteps = 37;
  if (support.IsNull()) return "";
  const TopoDS_Face& face = TopoDS::Face(support);
  double first = 0;
  double last = 0;
  const Handle(Geom2d_Curve) pcurve = BRep_Tool::CurveOnSurface(edge, face, first, last);
  if (pcurve.IsNull()) return "it has no curve on a face";
  const BRepAdaptor_Curve curve(edge);
  const Handle(Geom_Surface) surface = BRep_Tool::Surface(face);
  for (int i = 0; i <= kSteps; ++i) {
    const double t = std::lerp(curve.FirstParameter(), curve.LastParameter(), 1.0 * i / kSteps);
    const gp_Pnt2d at = pcurve->Value(t);
    const double gap = surface->Value(at.X(), at.Y()).Distance(curve.Value(t));
    if (!(gap <= BRep_Tool::Tolerance(edge)))
      return "its curve on a face is off by " + ::testing::PrintToString(gap);
  }
  return "";
}

// A curve along an edge of a face can be no closer to that face than the edge is.
double tolerance_of_edge_along(const SectionCurve& curve) {
  const BRepAdaptor_Curve path(curve.edge);
  const Geometry middle(path.Value(std::midpoint(path.FirstParameter(), path.LastParameter())));
  double tolerance = 0;
  for (const TopoDS_Shape& face : {curve.a, curve.b}) {
    for (TopExp_Explorer edges(face, TopAbs_EDGE); edges.More(); edges.Next()) {
      const TopoDS_Edge& edge = TopoDS::Edge(edges.Current());
      if (!BRep_Tool::Degenerated(edge) && closest(middle, Geometry(edge)).distance < 1e-6)
        tolerance = std::max(tolerance, BRep_Tool::Tolerance(edge));
    }
  }
  return tolerance;
}

std::string fault_of(const SectionCurve& curve) {
  if (!BRep_Tool::IsGeometric(curve.edge)) return "it has no curve in space";
  const double tolerance = BRep_Tool::Tolerance(curve.edge);
  if (tolerance > std::max(1e-6, tolerance_of(curve.a) + tolerance_of(curve.b)) &&
      tolerance > 2 * tolerance_of_edge_along(curve))
    return "its tolerance is " + ::testing::PrintToString(tolerance);
  if (!BRepCheck_Analyzer(curve.edge).IsValid()) return "BRepCheck_Analyzer rejects it";
  return fault_of(curve.edge, curve.a) + fault_of(curve.edge, curve.b);
}

// `vertices` holds those of the earlier contours, and gets this one's.
std::string fault_of(const Contour& contour, const Section& section,
                     adapters::ShapeIndex& vertices) {
  adapters::ShapeIndex edges;
  TopExp::MapShapes(contour.shape, TopAbs_EDGE, edges);
  if (edges.Extent() != std::ssize(contour.curves)) return "its shape has other edges";
  const int earlier = vertices.Extent();
  std::vector<int> degrees;
  double length = 0;
  for (const std::size_t index : contour.curves) {
    const TopoDS_Edge& edge = section.curves.at(index).edge;
    if (!edges.Contains(edge)) return "its shape lacks one of its curves";
    length += GCPnts_AbscissaPoint::Length(BRepAdaptor_Curve(edge), 1e-9);
    for (const TopoDS_Vertex& end : {TopExp::FirstVertex(edge), TopExp::LastVertex(edge)}) {
      const int number = vertices.Add(end) - earlier;
      if (number < 1) return "it shares a vertex with another contour";
      degrees.resize(std::max(degrees.size(), static_cast<std::size_t>(number)));
      ++degrees[static_cast<std::size_t>(number - 1)];
    }
  }
  if (contour.closed != (std::ranges::min(degrees) > 1)) return "`closed` is wrong";
  if ((contour.shape.ShapeType() == TopAbs_WIRE) != (std::ranges::max(degrees) <= 2))
    return "it must be a wire unless it branches";
  if (!BRepCheck_Analyzer(contour.shape).IsValid()) return "BRepCheck_Analyzer rejects it";
  if (!(std::abs(length - contour.length) <= 1e-5 * (1 + length)))
    return "its edges measure " + std::to_string(length);
  return "";
}

}  // namespace

TopoDS_Face face_on(const Handle(Geom_Surface) & surface) {
  std::array<double, 4> ends{};
  surface->Bounds(ends[0], ends[1], ends[2], ends[3]);
  for (double& end : ends) end = Precision::IsInfinite(end) ? std::copysign(4, end) : end;
  return BRepBuilderAPI_MakeFace(surface, ends[0], ends[1], ends[2], ends[3],
                                 Precision::Confusion());
}

TopoDS_Face face_on(const gp_Pln& plane, double half_side) {
  return BRepBuilderAPI_MakeFace(plane, -half_side, half_side, -half_side, half_side);
}

Geometry endless(const gp_Pln& plane) {
  return Geometry(Handle(Geom_Plane)(new Geom_Plane(plane)));
}

std::vector<Solid> made_solids() {
  const TopoDS_Shape box = BRepPrimAPI_MakeBox(6, 4, 3);
  BRepFilletAPI_MakeFillet rounded(box);
  for (TopExp_Explorer edge(box, TopAbs_EDGE); edge.More(); edge.Next())
    rounded.Add(1, TopoDS::Edge(edge.Current()));
  const TopoDS_Shape drill = BRepPrimAPI_MakeCylinder(gp_Ax2({2, 2, -1}, gp::DZ()), 1, 5);
  const TopoDS_Shape drilled = BRepAlgoAPI_Cut(box, drill);
  const TopoDS_Shape ball = BRepPrimAPI_MakeSphere(3);
  const TopoDS_Shape cone = BRepPrimAPI_MakeCone(3, 0, 4);
  return {{"box", box},
          {"cylinder", BRepPrimAPI_MakeCylinder(2, 5)},
          {"cone", cone},
          {"ball", ball},
          {"ring", BRepPrimAPI_MakeTorus(4, 1)},
          {"drilled", drilled},
          {"rounded", rounded.Shape()},
          {"spline-ball", BRepBuilderAPI_NurbsConvert(ball, true)},
          {"spline-cone", BRepBuilderAPI_NurbsConvert(cone, true)},
          {"spline-drilled", BRepBuilderAPI_NurbsConvert(drilled, true)}};
}

std::vector<Solid> real_solids() {
  return {{"screw", plugin::read_shape(ROOTBOX_MODELS "/step/screw.step").shape},
          {"linkrods", plugin::read_shape(ROOTBOX_MODELS "/step/linkrods.step").shape},
          {"bottle", plugin::read_shape(ROOTBOX_MODELS "/occ/bottle.brep").shape}};
}

Trial::Trial(const std::string& name, TopoDS_Shape a, TopoDS_Shape b)
    : name_(name),
      a_(std::move(a)),
      b_(std::move(b)),
      trace_(__FILE__, __LINE__, "trial " + name),
      failures_before_(current_test().result()->total_part_count()) {}

Trial::~Trial() {
  const char* folder = std::getenv("ROOTBOX_TEST_SAVE");
  if (folder == nullptr || current_test().result()->total_part_count() == failures_before_) return;
  const std::string stem = std::string(folder) + "/" + current_test().name() + "-" + name_;
  for (const auto& [shape, ending] : {std::pair(a_, "-a.brep"), std::pair(b_, "-b.brep")}) {
    std::ofstream file(stem + ending);
    BRepTools::Write(shape, file << "DBRep_DrawableShape\n");
  }
}

Section Trial::run(const Geometry& a, const Geometry& b) {
  Options options;
  options.time_limit = 20;
  return section(a, b, options);
}

std::string summary_of(const Section& section) {
  std::ostringstream out;
  out.precision(10);
  out << section.curves.size() << " curves, " << section.points.size() << " points, "
      << section.overlaps.size() << " overlaps, " << section.pending.size()
      << " pending; contours:";
  for (const Contour& contour : section.contours)
    out << (contour.closed ? " closed " : " open ") << contour.length;
  return out.str();
}

TopoDS_Shape edges_of(const Section& section) {
  const BRep_Builder builder;
  TopoDS_Compound edges;
  builder.MakeCompound(edges);
  for (const SectionCurve& curve : section.curves) builder.Add(edges, curve.edge);
  return edges;
}

double length_of(const Section& section) {
  double length = 0;
  for (const Contour& contour : section.contours) length += contour.length;
  return length;
}

double distance_to(const Section& section, const gp_Pnt& point) {
  double least = section.curves.empty()
                     ? std::numeric_limits<double>::infinity()
                     : closest(Geometry(point), Geometry(edges_of(section))).distance;
  for (const LocationPair& pair : section.points)
    least = std::min(least, point.Distance(pair.a.point));
  return least;
}

::testing::AssertionResult is_well_formed(const Section& section) {
  const auto failure = [&](const char* what, std::size_t index, const std::string& fault) {
    return ::testing::AssertionFailure()
           << what << index << ": " << fault << " (" << summary_of(section) << ')';
  };
  for (std::size_t i = 0; i < section.curves.size(); ++i) {
    if (const auto fault = fault_of(section.curves[i]); !fault.empty())
      return failure("curve ", i, fault);
  }
  adapters::ShapeIndex vertices;
  std::size_t count = 0;
  for (std::size_t i = 0; i < section.contours.size(); ++i) {
    if (const auto fault = fault_of(section.contours[i], section, vertices); !fault.empty())
      return failure("contour ", i, fault);
    count += section.contours[i].curves.size();
  }
  if (count != section.curves.size()) return failure("curves in contours: ", count, "not all");
  return ::testing::AssertionSuccess();
}

::testing::AssertionResult is_sound(const Section& section) {
  if (section.complete && section.pending.empty()) return is_well_formed(section);
  return ::testing::AssertionFailure() << "not complete (" << summary_of(section) << ')';
}

::testing::AssertionResult is_closed(const Section& section) {
  if (!section.complete || std::ranges::all_of(section.contours, &Contour::closed))
    return is_sound(section);
  return ::testing::AssertionFailure() << "a contour is open (" << summary_of(section) << ')';
}

}  // namespace rootbox::testing
