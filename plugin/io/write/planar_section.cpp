#include "io/write/planar_section.hpp"

#include <BRepAdaptor_Curve.hxx>
#include <BRep_Tool.hxx>
#include <Precision.hxx>
#include <TopExp.hxx>
#include <TopoDS_Vertex.hxx>
#include <algorithm>
#include <cmath>
#include <gp_Lin.hxx>
#include <span>

#include "rootbox/error.hpp"

namespace rootbox::plugin {
namespace {

std::vector<gp_XYZ> samples_of(const Section& section) {
  constexpr int kStepsPerSpan = 8;  // More than the degree of a section's splines.
  std::vector<gp_XYZ> samples;
  for (const SectionCurve& curve : section.curves) {
    const BRepAdaptor_Curve path(curve.edge);
    const int steps = kStepsPerSpan * path.NbIntervals(GeomAbs_CN);
    for (int i = 0; i <= steps; ++i) {
      const double t = std::lerp(path.FirstParameter(), path.LastParameter(), 1.0 * i / steps);
      samples.push_back(path.Value(t).XYZ());
    }
  }
  for (const LocationPair& pair : section.points) samples.push_back(pair.a.point.XYZ());
  return samples;
}

double thickness(std::span<const gp_XYZ> points, const gp_Dir& normal) {
  const auto height = [&](const gp_XYZ& point) { return point.Dot(normal.XYZ()); };
  const auto [lowest, highest] = std::ranges::minmax(points, {}, height);
  return height(highest) - height(lowest);
}

// The normal of a large triangle of the points, which must not all coincide. Any normal of their
// line if they are collinear.
gp_Dir fitted_normal(std::span<const gp_XYZ> points, double tolerance) {
  const auto farthest_from = [&](const gp_XYZ& from) {
    return std::ranges::max(points, {}, [&](const gp_XYZ& p) { return (p - from).Modulus(); });
  };
  const gp_XYZ a = farthest_from(points[0]);
  const gp_Lin base(a, farthest_from(a) - a);
  const gp_XYZ c = std::ranges::max(points, {}, [&](const gp_XYZ& p) { return base.Distance(p); });
  if (base.Distance(c) <= tolerance) return gp_Ax3(a, base.Direction()).XDirection();
  return base.Direction().XYZ().Crossed(c - a);
}

bool has_vertex(const TopoDS_Edge& edge, const TopoDS_Vertex& vertex) {
  return TopExp::FirstVertex(edge).IsSame(vertex) || TopExp::LastVertex(edge).IsSame(vertex);
}

Handle(Geom_TrimmedCurve) curve_of(const TopoDS_Edge& edge, const gp_Trsf& motion) {
  double first = 0;
  double last = 0;
  const Handle(Geom_Curve) basis = BRep_Tool::Curve(edge, first, last);
  Handle(Geom_TrimmedCurve) curve = new Geom_TrimmedCurve(basis, first, last);  // This copies it.
  curve->Transform(motion);
  return curve;
}

// Joins the edges of a contour in their order, and turns round those that run the other way.
void add_paths(const Section& section, const Contour& contour, const gp_Trsf& motion,
               std::vector<Path>& paths) {
  TopoDS_Vertex start;
  TopoDS_Vertex end;
  for (std::size_t i = 0; i < contour.curves.size(); ++i) {
    const TopoDS_Edge& edge = section.curves[contour.curves[i]].edge;
    const TopoDS_Vertex first = TopExp::FirstVertex(edge);
    const TopoDS_Vertex last = TopExp::LastVertex(edge);
    if (i == 0 || paths.back().closed || !has_vertex(edge, end)) {
      const bool runs_back = i + 1 < contour.curves.size() &&
                             !has_vertex(section.curves[contour.curves[i + 1]].edge, last);
      start = end = runs_back ? last : first;
      paths.emplace_back();
    }
    const Handle(Geom_TrimmedCurve) curve = curve_of(edge, motion);
    const bool is_forward = first.IsSame(end);
    if (!is_forward) curve->Reverse();
    end = is_forward ? last : first;
    paths.back().curves.push_back(curve);
    paths.back().closed = end.IsSame(start);
  }
}

}  // namespace

gp_Ax3 drawing_frame(const gp_Dir& normal) {
  if (normal.IsParallel(gp::DZ(), Precision::Angular())) return {};
  gp_Dir right = gp::DZ().Crossed(normal);
  const double larger = std::abs(right.X()) >= std::abs(right.Y()) ? right.X() : right.Y();
  return larger > 0 ? gp_Ax3(gp::Origin(), normal, right) : gp_Ax3(gp::Origin(), -normal, -right);
}

gp_Dir normal_of(const Section& section) {
  // In tolerances. A plane through three points that are each off by one is off by several.
  constexpr double kThickest = 10;
  require_bounded(section);
  const std::vector<gp_XYZ> samples = samples_of(section);
  if (samples.empty()) return gp::DZ();
  double tolerance = Precision::Approximation();
  for (const SectionCurve& curve : section.curves)
    tolerance = std::max(tolerance, BRep_Tool::Tolerance(curve.edge));
  for (const gp_Dir& axis : {gp::DZ(), gp::DY(), gp::DX()}) {
    if (thickness(samples, axis) <= 2 * tolerance) return axis;
  }
  const gp_Dir normal = fitted_normal(samples, tolerance);
  if (thickness(samples, normal) > kThickest * tolerance)
    throw Error("the section does not lie in one plane; BREP and STEP hold curves in space");
  return normal;
}

PlanarSection flatten(const Section& section, const gp_Dir& normal) {
  require_bounded(section);
  gp_Trsf motion;
  motion.SetTransformation(drawing_frame(normal));
  PlanarSection result;
  for (const Contour& contour : section.contours) add_paths(section, contour, motion, result.paths);
  for (const LocationPair& pair : section.points) {
    const gp_Pnt point = pair.a.point.Transformed(motion);
    result.points.emplace_back(point.X(), point.Y());
  }
  return result;
}

void require_bounded(const Section& section) {
  for (const Contour& contour : section.contours) {
    if (!std::isfinite(contour.length))
      throw Error("the section has an endless curve, which only BREP, CSV and JSON can hold");
  }
}

}  // namespace rootbox::plugin
