// The lowest and the highest point of a NURBS face along a direction. Each is a level point of the
// face, a level point of an edge, or a vertex.
#include <BRepBuilderAPI_NurbsConvert.hxx>
#include <BRepPrimAPI_MakeTorus.hxx>
#include <BRep_Tool.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <algorithm>
#include <iostream>
#include <limits>
#include <rootbox/rootbox.hpp>

namespace {

constexpr double kEndless = std::numeric_limits<double>::infinity();

// Adds the points of a face or an edge at which the height has no slope.
void add_level_points(const TopoDS_Shape& shape, const gp_Dir& up, std::vector<gp_Pnt>& points) {
  const rootbox::Geometry geometry(shape);
  rootbox::System system;
  std::vector t{system.unknown("u", -kEndless, kEndless)};  // The geometry brings its own domain.
  if (shape.ShapeType() == TopAbs_FACE) t.push_back(system.unknown("v", -kEndless, kEndless));
  const auto p = t.size() == 1 ? geometry.at(t[0]) : geometry.at(t[0], t[1]);
  const rootbox::Expression height = up.X() * p[0] + up.Y() * p[1] + up.Z() * p[2];
  for (const rootbox::Expression& parameter : t) system.require(derivative(height, parameter) == 0);
  for (const rootbox::Root& root : solve(system).roots)
    points.push_back(locations(system, root)[0].point);
}

}  // namespace

int main() {
  const TopoDS_Shape bend = BRepBuilderAPI_NurbsConvert(BRepPrimAPI_MakeTorus(5, 1, std::acos(0)));
  const TopoDS_Shape face = TopExp_Explorer(bend, TopAbs_FACE).Current();
  const gp_Dir up(0.36, 0.48, 0.8);
  std::vector<gp_Pnt> points;
  add_level_points(face, up, points);
  for (TopExp_Explorer edge(face, TopAbs_EDGE); edge.More(); edge.Next())
    add_level_points(edge.Current(), up, points);
  for (TopExp_Explorer vertex(face, TopAbs_VERTEX); vertex.More(); vertex.Next())
    points.push_back(BRep_Tool::Pnt(TopoDS::Vertex(vertex.Current())));
  const auto height = [&](const gp_Pnt& point) { return up.XYZ().Dot(point.XYZ()); };
  const auto [lowest, highest] = std::ranges::minmax(points, {}, height);
  std::cout << "The face reaches from " << height(lowest) << " to " << height(highest) << '\n';
}
