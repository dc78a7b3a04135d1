// Curves that hide beside a contact: the outline of a flat part, and a crossing near a tangency.
#include <BRepAdaptor_Curve.hxx>
#include <BRepBuilderAPI_MakeFace.hxx>
#include <BRep_Builder.hxx>
#include <Geom_Circle.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Compound.hxx>
#include <gp_Cylinder.hxx>
#include <gp_Pln.hxx>

#include "adapters/dented_sheet.hpp"
#include "adapters/section/sections.hpp"

namespace rootbox::testing {
namespace {

TEST(SectionBesideContact, ASharedRegionHasItsOutlineAlongCreases) {
  for (const double depth : {1.0, -1e-3}) {
    const Section result = section(Geometry(face_on(dented_sheet(1, depth))), endless(gp_Pln()));
    EXPECT_TRUE(is_closed(result));
    EXPECT_EQ(result.overlaps.size(), 1U);
    EXPECT_NEAR(length_of(result), 4 * 10 + 4 * 2, 1e-4) << summary_of(result);
  }
}

// The top edges of two copies of a wall stray from it to opposite sides.
TEST(SectionBesideContact, AStretchOfTwoFacesComesOnceThoughTheirEdgesStray) {
  const BRep_Builder builder;
  TopoDS_Compound walls;
  builder.MakeCompound(walls);
  for (const double stray : {-2e-5, 2e-5}) {
    const TopoDS_Face wall = BRepBuilderAPI_MakeFace(gp_Cylinder(gp::XOY(), 5), 0, 2, 0, 10);
    for (TopExp_Explorer edges(wall, TopAbs_EDGE); edges.More(); edges.Next()) {
      const TopoDS_Edge& edge = TopoDS::Edge(edges.Current());
      if (BRepAdaptor_Curve(edge).Value(1).Z() < 9 ||
          BRepAdaptor_Curve(edge).GetType() != GeomAbs_Circle)
        continue;
      builder.UpdateEdge(edge, new Geom_Circle(gp_Ax2({0, 0, 10}, gp::DZ(), gp::DX()), 5 + stray),
                         1e-7);
    }
    builder.Add(walls, wall);
  }
  const Section result = section(Geometry(walls), endless(gp_Pln({3, 0, 0}, gp::DX())));
  EXPECT_TRUE(result.complete);
  EXPECT_NEAR(length_of(result), 10, 1e-4) << summary_of(result);
}

TEST(SectionBesideContact, ACrossingBesideATangentLineIsFound) {
  const Section result =
      section(Geometry::surface("u, v, u^2 * (u - 0.1)", {-1, 1.1}, {-5, 5}), endless(gp_Pln()));
  EXPECT_TRUE(result.complete);
  EXPECT_LT(distance_to(result, {0.1, 1, 0}), 1e-5);
  EXPECT_LT(distance_to(result, {0, 1, 0}), 1e-2);
}

}  // namespace
}  // namespace rootbox::testing
