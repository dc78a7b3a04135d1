#include "section/section_result.hpp"

#include <BRep_Builder.hxx>
#include <Precision.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Vertex.hxx>
#include <algorithm>
#include <cmath>

#include "section/contours.hpp"
#include "section/occt_curves.hpp"
#include "section/pcurve.hpp"

namespace rootbox::adapters {
namespace {

gp_Pnt point_of(const Vec3& p) { return {p.x, p.y, p.z}; }

struct EdgeGeometry {
  Handle(Geom_Curve) curve;
  std::array<Handle(Geom2d_Curve), 2> pcurves;
  double tolerance = 0;
  double length = 0;
};

EdgeGeometry geometry_of(const Segment& segment, FaceSection& section) {
  const Branch& branch = *segment.branch;
  const std::vector<Piece> pieces =
      branch.conic() == nullptr ? branch.pieces_on(segment.range) : std::vector<Piece>();
  EdgeGeometry result{
      pieces.empty() ? curve_in_space(*branch.conic()) : curve_in_space(pieces, section.precision),
      {},
      std::max(kEdgeTolerance * section.precision, branch.deviation() + 2 * section.precision),
      branch.length_of(segment.range)};
  for (std::size_t i = 0; i < 2; ++i) {
    if (section.faces[i].element().support.IsNull()) continue;
    const Pcurve pcurve = pcurve_of(segment, pieces, section.faces[i], section.precision);
    result.pcurves[i] = pcurve.curve;
    result.tolerance = std::max(result.tolerance, pcurve.error + section.precision);
    if (pcurve.curve.IsNull()) section.pending.push_back(branch.bounds(segment.range));
  }
  return result;
}

// Each vertex lies amid the ends of its curves, and its tolerance holds them all.
std::vector<TopoDS_Vertex> vertices_of(const SectionGraph& graph,
                                       std::span<const EdgeGeometry> edges) {
  std::vector<Box3> ends(graph.uncertainties.size(), solver::kEmptyBox);
  std::vector<double> tolerances = graph.uncertainties;
  for (std::size_t i = 0; i < edges.size(); ++i) {
    const Segment& segment = graph.segments[i];
    for (std::size_t k = 0; k < 2; ++k) {
      const std::optional<std::size_t> vertex = segment.nodes[k];
      if (!vertex) continue;
      ends[*vertex] =
          hull(ends[*vertex],
               box_of(segment.branch->point(k == 0 ? segment.range.low : segment.range.high)));
      tolerances[*vertex] = std::max(tolerances[*vertex], edges[i].tolerance);
    }
  }
  std::vector<TopoDS_Vertex> vertices(ends.size());
  for (std::size_t i = 0; i < ends.size(); ++i) {
    if (!ends[i].x.is_empty())
      BRep_Builder().MakeVertex(vertices[i], point_of(middle(ends[i])),
                                tolerances[i] + length(radius(ends[i])));
  }
  return vertices;
}

SectionCurve curve_of(const Segment& segment, const EdgeGeometry& geometry,
                      const FaceSection& section, std::span<const TopoDS_Vertex> vertices) {
  SectionCurve curve{{},
                     section.faces[0].element().support,
                     section.faces[1].element().support,
                     segment.is_crossing() ? HitKind::crossing : HitKind::touch};
  const BRep_Builder builder;
  builder.MakeEdge(curve.edge, geometry.curve, geometry.tolerance);
  for (std::size_t k = 0; k < 2; ++k) {
    if (const std::optional<std::size_t> vertex = segment.nodes[k])
      builder.Add(curve.edge,
                  vertices[*vertex].Oriented(k == 0 ? TopAbs_FORWARD : TopAbs_REVERSED));
    if (!geometry.pcurves[k].IsNull())
      builder.UpdateEdge(curve.edge, geometry.pcurves[k], TopoDS::Face(k == 0 ? curve.a : curve.b),
                         geometry.tolerance);
  }
  builder.Range(curve.edge, std::max(segment.range.low, -Precision::Infinite()),
                std::min(segment.range.high, Precision::Infinite()));
  curve.edge.Closed(segment.nodes[0] && segment.nodes[0] == segment.nodes[1]);
  return curve;
}

Location location_of(const SectionFace& face, const Foot& foot, double tolerance) {
  return face.model().location(face.place_of(foot, tolerance));
}

}  // namespace

Section section_result(const SectionGraph& graph, std::span<FaceSection> sections,
                       const ParallelLoop& loop) {
  std::vector<EdgeGeometry> edges(graph.segments.size());
  loop(sections.size(), [&](std::size_t pair) {
    for (const Segment& segment :
         std::ranges::equal_range(graph.segments, pair, {}, &Segment::pair))
      edges[static_cast<std::size_t>(&segment - graph.segments.data())] =
          geometry_of(segment, sections[pair]);
  });
  const std::vector<TopoDS_Vertex> vertices = vertices_of(graph, edges);
  Section result;
  for (std::size_t i = 0; i < edges.size(); ++i)
    result.curves.push_back(
        curve_of(graph.segments[i], edges[i], sections[graph.segments[i].pair], vertices));
  result.contours = contours_of(graph, result.curves);
  for (Contour& contour : result.contours) {
    for (const std::size_t i : contour.curves) contour.length += edges[i].length;
  }
  for (const auto& [pair, feet] : graph.points) {
    const FaceSection& section = sections[pair];
    result.points.push_back({location_of(section.faces[0], feet[0], section.tolerance),
                             location_of(section.faces[1], feet[1], section.tolerance)});
  }
  for (const FaceSection& section : sections) {
    const FacePair faces{section.faces[0].element().support, section.faces[1].element().support};
    if (section.overlap) result.overlaps.push_back(faces);
    for (const Box3& box : section.pending)
      result.pending.push_back(
          {faces, {box.x.low, box.y.low, box.z.low}, {box.x.high, box.y.high, box.z.high}});
  }
  result.complete = result.pending.empty();
  return result;
}

}  // namespace rootbox::adapters
