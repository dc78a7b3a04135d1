#include "report/polylines.hpp"

#include <BRepBuilderAPI_MakePolygon.hxx>
#include <BRepBuilderAPI_MakeVertex.hxx>
#include <BRep_Builder.hxx>
#include <Precision.hxx>
#include <TopoDS_Compound.hxx>
#include <TopoDS_Edge.hxx>
#include <TopoDS_Vertex.hxx>
#include <TopoDS_Wire.hxx>

namespace rootbox::plugin {

Polyline segment(const gp_Pnt& from, const gp_Pnt& to) {
  // Leaves room between the tolerance balls of the edge's two vertices.
  const double shortest_edge = 4 * Precision::Confusion();
  return from.Distance(to) > shortest_edge ? Polyline{from, to} : Polyline{from};
}

Polylines polylines_of(const Intersection& result) {
  Polylines polylines;
  for (const Hit& hit : result.hits) polylines.push_back({hit.a.point});
  for (const Overlap& overlap : result.overlaps)
    polylines.insert(polylines.end(), {{overlap.from.a.point}, {overlap.to.a.point}});
  return polylines;
}

Polylines polylines_of(const Distance& result) {
  Polylines polylines;
  for (const LocationPair& pair : result.pairs)
    polylines.push_back(segment(pair.a.point, pair.b.point));
  return polylines;
}

Polylines polylines_of(const Clearance& result) {
  return result.pair ? Polylines{segment(result.pair->a.point, result.pair->b.point)} : Polylines();
}

Polylines polylines_of(const Extrema& result) {
  Polylines polylines;
  for (const Extremum& pair : result.extrema)
    polylines.push_back(segment(pair.a.point, pair.b.point));
  return polylines;
}

Polylines polylines_of(const Clashes& result) {
  Polylines points;
  for (const Clash& clash : result.pairs) points.push_back({clash.point});
  return points;
}

Polylines polylines_of(const RayTraps& result) {
  Polylines polylines;
  for (const Trap& trap : result.traps) {
    Polyline& path = polylines.emplace_back();
    for (const Location& bounce : trap.bounces) path.push_back(bounce.point);
    if (path.size() > 2) path.push_back(trap.bounces[0].point);
  }
  return polylines;
}

TopoDS_Shape shape_of(const Polyline& polyline) {
  BRepBuilderAPI_MakePolygon polygon;
  const bool is_closed = polyline.size() > 2 && polyline.front().IsEqual(polyline.back(), 0);
  for (const gp_Pnt& point : std::span(polyline).first(polyline.size() - (is_closed ? 1 : 0)))
    polygon.Add(point);
  if (!polygon.IsDone()) return BRepBuilderAPI_MakeVertex(polyline[0]).Vertex();
  if (is_closed) polygon.Close();
  if (polyline.size() == 2) return polygon.Edge();
  return polygon.Wire();
}

TopoDS_Shape compound_of(std::span<const Polyline> polylines) {
  const BRep_Builder builder;
  TopoDS_Compound compound;
  builder.MakeCompound(compound);
  for (const Polyline& polyline : polylines) builder.Add(compound, shape_of(polyline));
  return compound;
}

TopoDS_Shape compound_of(const Section& section) {
  const BRep_Builder builder;
  TopoDS_Compound compound;
  builder.MakeCompound(compound);
  for (const Contour& contour : section.contours) builder.Add(compound, contour.shape);
  for (const LocationPair& pair : section.points) builder.Add(compound, shape_of({pair.a.point}));
  return compound;
}

}  // namespace rootbox::plugin
