// Circular arcs that lie on faces and on other arcs, as the rims of mated parts do.
#include <BRepBuilderAPI_MakeEdge.hxx>
#include <BRepBuilderAPI_MakeFace.hxx>
#include <ElCLib.hxx>
#include <gp_Cone.hxx>
#include <gp_Cylinder.hxx>
#include <gp_Sphere.hxx>
#include <gp_Torus.hxx>

#include "adapters/hits.hpp"
#include "adapters/specimens.hpp"

namespace rootbox::testing {
namespace {

// Each holds the points of the circle of radius 5 in the frame's plane, from the angle 1 to 4.
std::vector<TopoDS_Shape> seats(const gp_Ax2& frame) {
  return {BRepBuilderAPI_MakeEdge(gp_Circ(frame, 5), 1, 4),
          BRepBuilderAPI_MakeFace(gp_Cylinder(frame, 5), 1, 4, -1, 1),
          BRepBuilderAPI_MakeFace(gp_Cylinder(frame, 5), 1, 4, 0, 1),
          BRepBuilderAPI_MakeFace(gp_Cone(frame, 0.4, 5), 1, 4, -1, 1),
          BRepBuilderAPI_MakeFace(gp_Sphere(frame, 5), 1, 4, -1, 1),
          BRepBuilderAPI_MakeFace(gp_Torus(frame, 4, 1), 1, 4, -1, 1)};
}

TEST(Rims, AnArcOverlapsItsSeatWhereTheirAnglesAgree) {
  Random random(1);
  for (int round = 0; round < 40; ++round) {
    const gp_Ax2 frame = any_frame(random);
    const auto at = [&](double angle) { return ElCLib::Value(angle, gp_Circ(frame, 5)); };
    const double from = random.flip() ? 1 : random.between(0, 2);
    const double to = random.flip() ? 4 : random.between(3, 6);
    // The arc has its own seam, and may run the other way.
    gp_Ax2 own = frame.Rotated(frame.Axis(), random.between(0, 6));
    const bool is_reversed = random.flip();
    if (is_reversed) own = gp_Ax2(own.Location(), -own.Direction(), own.XDirection());
    const auto arc = [&](double radius) {
      const gp_Circ circle(own, radius);
      return Geometry(
          BRepBuilderAPI_MakeEdge(circle, ElCLib::Parameter(circle, at(is_reversed ? to : from)),
                                  ElCLib::Parameter(circle, at(is_reversed ? from : to)))
              .Shape());
    };
    const std::array ends{at(std::max(from, 1.0)), at(std::min(to, 4.0))};
    for (const TopoDS_Shape& seat : seats(frame)) {
      for (const double radius : {5.0, 5 + 5e-8})
        EXPECT_TRUE(has_overlap(intersect(arc(radius), Geometry(seat)), ends[is_reversed ? 1 : 0],
                                ends[is_reversed ? 0 : 1], 1e-6))
            << round;
      EXPECT_TRUE(has_hits(intersect(arc(5 + 1e-6), Geometry(seat)), {})) << round;
    }
  }
}

TEST(Rims, ArcsThatOnlyShareAnEndTouch) {
  const gp_Circ circle(gp::XOY(), 5);
  const Geometry first(BRepBuilderAPI_MakeEdge(circle, 0, 1).Shape());
  EXPECT_TRUE(has_hits(intersect(first, Geometry(BRepBuilderAPI_MakeEdge(circle, 1, 2).Shape())),
                       {{ElCLib::Value(1, circle), kTouch}}, 1e-6));
  EXPECT_TRUE(
      has_hits(intersect(first, Geometry(BRepBuilderAPI_MakeEdge(circle, 1.001, 2).Shape())), {}));
}

}  // namespace
}  // namespace rootbox::testing
