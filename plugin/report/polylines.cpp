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

Figure segment(const gp_Pnt& from, const gp_Pnt& to) {
  return from.Distance(to) > 4 * Precision::Confusion() ? Figure{from, to} : Figure{from};
}

Figures figures_of(const Intersection& result) {
  Figures figures;
  for (const Hit& hit : result.hits) figures.push_back({hit.a.point});
  for (const Overlap& overlap : result.overlaps)
    figures.insert(figures.end(), {{overlap.from.a.point}, {overlap.to.a.point}});
  return figures;
}

Figures figures_of(const Distance& result) {
  Figures figures;
  for (const LocationPair& pair : result.pairs)
    figures.push_back(segment(pair.a.point, pair.b.point));
  return figures;
}

Figures figures_of(const Clearance& result) {
  return result.pair ? Figures{segment(result.pair->a.point, result.pair->b.point)} : Figures();
}

Figures figures_of(const Extrema& result) {
  Figures figures;
  for (const Extremum& pair : result.extrema)
    figures.push_back(segment(pair.a.point, pair.b.point));
  return figures;
}

Figures figures_of(const RayTraps& result) {
  Figures figures;
  for (const Trap& trap : result.traps) {
    Figure& path = figures.emplace_back();
    for (const Location& bounce : trap.bounces) path.push_back(bounce.point);
    if (path.size() > 2) path.push_back(trap.bounces[0].point);
  }
  return figures;
}

TopoDS_Shape shape_of(const Figure& figure) {
  BRepBuilderAPI_MakePolygon polygon;
  const bool is_closed = figure.size() > 2 && figure.front().IsEqual(figure.back(), 0);
  for (const gp_Pnt& point : std::span(figure).first(figure.size() - (is_closed ? 1 : 0)))
    polygon.Add(point);
  if (!polygon.IsDone()) return BRepBuilderAPI_MakeVertex(figure[0]).Vertex();
  if (is_closed) polygon.Close();
  if (figure.size() == 2) return polygon.Edge();
  return polygon.Wire();
}

TopoDS_Shape compound_of(std::span<const Figure> figures) {
  const BRep_Builder builder;
  TopoDS_Compound compound;
  builder.MakeCompound(compound);
  for (const Figure& figure : figures) builder.Add(compound, shape_of(figure));
  return compound;
}

}  // namespace rootbox::plugin
