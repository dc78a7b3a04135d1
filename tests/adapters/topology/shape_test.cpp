// Faces, edges and vertices: trimming, locations, and one hit for each place.
#include <BRepAlgoAPI_Cut.hxx>
#include <BRepBuilderAPI_MakeEdge.hxx>
#include <BRepBuilderAPI_MakeFace.hxx>
#include <BRepBuilderAPI_MakePolygon.hxx>
#include <BRepBuilderAPI_MakeVertex.hxx>
#include <BRepBuilderAPI_MakeWire.hxx>
#include <BRepPrimAPI_MakeBox.hxx>
#include <BRepPrimAPI_MakeCylinder.hxx>
#include <BRepPrimAPI_MakePrism.hxx>
#include <BRepPrimAPI_MakeSphere.hxx>
#include <BRepPrimAPI_MakeTorus.hxx>
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Compound.hxx>
#include <gp_Circ.hxx>
#include <gp_Pln.hxx>
#include <numbers>

#include "adapters/hits.hpp"

namespace rootbox::testing {
namespace {

TopoDS_Shape cube() { return BRepPrimAPI_MakeBox(10, 10, 10); }

TopoDS_Shape compound_of(std::initializer_list<TopoDS_Shape> parts) {
  TopoDS_Compound compound;
  BRep_Builder().MakeCompound(compound);
  for (const TopoDS_Shape& part : parts) BRep_Builder().Add(compound, part);
  return compound;
}

TEST(Shape, HitsLieOnTheElementOfLowestDimension) {
  const Geometry box(cube());
  EXPECT_TRUE(
      has_hits(intersect(line({1, 2, 3}, {1, 0, 0}), box),
               {{{0, 2, 3}, kCrossing, TopAbs_FACE}, {{10, 2, 3}, kCrossing, TopAbs_FACE}}));
  EXPECT_TRUE(
      has_hits(intersect(line({0, 0, 3}, {1, 1, 0}), box),
               {{{0, 0, 3}, kCrossing, TopAbs_EDGE}, {{10, 10, 3}, kCrossing, TopAbs_EDGE}}));
  EXPECT_TRUE(has_hits(intersect(line({}, {1, 1, 1}), box),
                       {{{}, kCrossing, TopAbs_VERTEX}, {{10, 10, 10}, kCrossing, TopAbs_VERTEX}}));
}

TEST(Shape, GrazingAnEdgeOrAVertexIsATouch) {
  const Geometry box(cube());
  EXPECT_TRUE(
      has_hits(intersect(line({0, 0, 3}, {1, -1, 0}), box), {{{0, 0, 3}, kTouch, TopAbs_EDGE}}));
  EXPECT_TRUE(has_hits(intersect(line({}, {1, 1, -1}), box), {{{}, kTouch, TopAbs_VERTEX}}));
}

TEST(Shape, ARayThatStartsOnACornerDoesNotCrossThere) {
  EXPECT_TRUE(has_hits(intersect(Geometry::ray({{}, {-1, -1, -1}}), Geometry(cube())),
                       {{{}, kTouch, TopAbs_VERTEX}}));
}

TEST(Shape, TrimmingIsExactNextToAHole) {
  const TopoDS_Shape plate = BRepPrimAPI_MakeBox({-10, -10, 0}, 20, 20, 2);
  const TopoDS_Shape drill = BRepPrimAPI_MakeCylinder({{0, 0, -1}, gp::DZ()}, 3, 9);
  const Geometry drilled(BRepAlgoAPI_Cut(plate, drill).Shape());
  for (int degrees = 0; degrees < 360; degrees += 15) {
    const gp_XYZ out(std::cos(degrees * M_PI / 180), std::sin(degrees * M_PI / 180), 0);
    EXPECT_TRUE(has_hits(intersect(line(out * (3 - 1e-6), gp::DZ()), drilled), {}));
    const gp_XYZ on = out * (3 + 1e-6);
    EXPECT_TRUE(
        has_hits(intersect(line(on, gp::DZ()), drilled),
                 {{on, kCrossing, TopAbs_FACE}, {on + gp_XYZ(0, 0, 2), kCrossing, TopAbs_FACE}}));
  }
}

TEST(Shape, AFaceWithOnlyAHoleIsWhatLiesOutsideIt) {
  BRepBuilderAPI_MakeFace face{gp_Pln()};
  face.Add(BRepBuilderAPI_MakeWire(BRepBuilderAPI_MakeEdge(gp_Circ({{}, -gp::DZ()}, 1))));
  EXPECT_TRUE(has_hits(intersect(line({5, 0, 0}, gp::DZ()), Geometry(face.Shape())),
                       {{{5, 0, 0}, kCrossing}}));
  EXPECT_TRUE(has_hits(intersect(line({}, gp::DZ()), Geometry(face.Shape())), {}));
}

TEST(Shape, SeamsAndPolesGiveOneHitEach) {
  EXPECT_TRUE(
      has_hits(intersect(line({}, gp::DX()), Geometry(BRepPrimAPI_MakeTorus(10, 3).Shape())),
               {{{-13, 0, 0}, kCrossing},
                {{-7, 0, 0}, kCrossing},
                {{7, 0, 0}, kCrossing},
                {{13, 0, 0}, kCrossing, TopAbs_VERTEX}}));
  EXPECT_TRUE(has_hits(intersect(line({}, gp::DZ()), Geometry(BRepPrimAPI_MakeSphere(2).Shape())),
                       {{{0, 0, -2}, {}, TopAbs_VERTEX}, {{0, 0, 2}, {}, TopAbs_VERTEX}}));
}

TEST(Shape, PlacedCopiesOfOneSolidAreToldApart) {
  const TopoDS_Shape ball = BRepPrimAPI_MakeSphere(1);
  gp_Trsf motion;
  motion.SetRotation({{}, {1, 2, 3}}, 1);
  motion.SetTranslationPart({0, 5, 0});
  const TopoDS_Shape copy = ball.Moved(motion);
  const Intersection result = intersect(line({}, gp::DY()), Geometry(compound_of({ball, copy})));
  ASSERT_TRUE(has_hits(result, {{{0, -1, 0}}, {{0, 1, 0}}, {{0, 4, 0}}, {{0, 6, 0}}}));
  EXPECT_TRUE(result.hits[1].b.support.IsSame(TopExp_Explorer(ball, TopAbs_FACE).Current()));
  EXPECT_TRUE(result.hits[2].b.support.IsSame(TopExp_Explorer(copy, TopAbs_FACE).Current()));
}

TEST(Shape, AWiresHitsComeInItsOrderAndItsCornerCountsOnce) {
  const TopoDS_Shape wire =
      BRepBuilderAPI_MakePolygon({5, 5, 15}, {5, 5, 5}, {10, 5, 5}, {15, 5, 5});
  const Intersection result = intersect(Geometry(wire), Geometry(cube()));
  ASSERT_TRUE(has_hits(result, {{{5, 5, 10}, kCrossing}, {{10, 5, 5}, kCrossing}}));
  EXPECT_EQ(result.hits[0].a.support.ShapeType(), TopAbs_EDGE);
  EXPECT_EQ(result.hits[1].a.support.ShapeType(), TopAbs_VERTEX);
}

TEST(Shape, TheOperandWithFacesMayComeFirst) {
  const Intersection result = intersect(Geometry(cube()), Geometry::ray({{5, 5, 5}, gp::DX()}));
  ASSERT_TRUE(has_hits(result, {{{10, 5, 5}, kCrossing}}));
  EXPECT_EQ(result.hits[0].a.support.ShapeType(), TopAbs_FACE);
  EXPECT_NEAR(result.hits[0].b.u, 5, 1e-12);
}

TEST(Shape, TouchingTheTipOfAVIsNoCrossingWhicheverWayItsEdgesRun) {
  const TopoDS_Vertex tip = BRepBuilderAPI_MakeVertex({0, 0, 0});
  const auto arm = [&](double x) -> TopoDS_Shape {
    return BRepBuilderAPI_MakeEdge(tip, BRepBuilderAPI_MakeVertex({x, 1, 0}));
  };
  for (const TopoDS_Shape& left : {arm(-1), arm(-1).Reversed()}) {
    EXPECT_TRUE(has_hits(intersect(line({}, gp::DX()), Geometry(compound_of({left, arm(1)}))),
                         {{{}, kTouch, TopAbs_VERTEX}}));
  }
}

TEST(Shape, PassingTheFreeEndOfAnEdgeBetweenTwoFacesIsNoCrossing) {
  const TopoDS_Shape base = BRepBuilderAPI_MakePolygon({-1, 0, 0}, {0, 0, 0}, {1, 0, 0});
  const Geometry shell(BRepPrimAPI_MakePrism(base, gp_Vec(0, 1, 0)).Shape());
  EXPECT_TRUE(has_hits(intersect(line({0, -5e-8, 0}, gp::DZ()), shell), {{{0, -5e-8, 0}, kTouch}}));
  EXPECT_TRUE(has_hits(intersect(line({0, 0.5, 0}, gp::DZ()), shell), {{{0, 0.5, 0}, kCrossing}}));
}

TEST(Shape, AnOverlapEndsAtTheTrimming) {
  const Geometry box(cube());
  const Intersection across = intersect(line({0, 2, 0}, {1, 0.5, 0}), box);
  ASSERT_TRUE(has_overlap(across, {0, 2, 0}, {10, 7, 0}));
  EXPECT_EQ(across.overlaps[0].to.b.support.ShapeType(), TopAbs_EDGE);
  const Intersection along = intersect(line({}, -gp::DX()), box);
  ASSERT_TRUE(has_overlap(along, {10, 0, 0}, {}));
  EXPECT_EQ(along.overlaps[0].from.b.support.ShapeType(), TopAbs_VERTEX);
  EXPECT_TRUE(has_hits(intersect(line({}, {1, -1, 0}), box), {{{}, kTouch, TopAbs_VERTEX}}));
}

TEST(Shape, AHoleCutsAnOverlapInTwo) {
  BRepBuilderAPI_MakeFace face(gp_Pln(), -5, 5, -5, 5);
  face.Add(BRepBuilderAPI_MakeWire(BRepBuilderAPI_MakeEdge(gp_Circ({{}, -gp::DZ()}, 1))));
  const Intersection result = intersect(line({0, 0.6, 0}, gp::DX()), Geometry(face.Shape()));
  ASSERT_EQ(result.overlaps.size(), 2U) << failure_of(result).message();
  EXPECT_NEAR(result.overlaps[0].to.a.u, -0.8, 1e-9);
  EXPECT_NEAR(result.overlaps[1].from.a.u, 0.8, 1e-9);
}

TEST(Shape, AWireThatRunsOverTwoFacesIsOneOverlap) {
  const TopoDS_Shape wire =
      BRepBuilderAPI_MakePolygon({5, 5, 15}, {5, 5, 10}, {10, 5, 10}, {10, 5, -4});
  EXPECT_TRUE(has_overlap(intersect(Geometry(wire), Geometry(cube())), {5, 5, 10}, {10, 5, 0}));
}

TEST(Shape, EdgesThatRunTowardsEachOtherShareOneOverlap) {
  const TopoDS_Vertex joint = BRepBuilderAPI_MakeVertex({5, 5, 10});
  const auto from = [&](const gp_Pnt& start) -> TopoDS_Shape {
    return BRepBuilderAPI_MakeEdge(BRepBuilderAPI_MakeVertex(start), joint);
  };
  EXPECT_TRUE(has_overlap(
      intersect(Geometry(compound_of({from({1, 1, 10}), from({9, 1, 10})})), Geometry(cube())),
      {1, 1, 10}, {9, 1, 10}));
}

TEST(Shape, AnEdgesOwnToleranceCounts) {
  const TopoDS_Edge edge = BRepBuilderAPI_MakeEdge(gp_Pnt(-1, 0, 0), gp_Pnt(1, 0, 0));
  const Geometry near_miss = line({0, 0, 5e-4}, gp::DY());
  EXPECT_TRUE(has_hits(intersect(near_miss, Geometry(edge)), {}));
  BRep_Builder().UpdateEdge(edge, 1e-3);
  EXPECT_TRUE(has_hits(intersect(near_miss, Geometry(edge)), {{{0, 0, 5e-4}, kTouch}}));
}

TEST(Shape, ALineInAFacesPlaneThatPassesOutsideTheFaceMissesIt) {
  const TopoDS_Wire triangle = BRepBuilderAPI_MakePolygon({0, 0, 0}, {1, 0, 0}, {0, 1, 0}, true);
  EXPECT_TRUE(has_hits(intersect(line({0.6, 0.6, 0}, {1, -1, 0}),
                                 Geometry(BRepBuilderAPI_MakeFace(triangle).Shape())),
                       {}));
}

// The copies share their surfaces and their trimming. Each is a tube of radii 1 and 2 and height 1.
TEST(PlacedCopies, EachIsMetAtItsOwnPlace) {
  const TopoDS_Shape tube = BRepAlgoAPI_Cut(BRepPrimAPI_MakeCylinder(2, 1).Shape(),
                                            BRepPrimAPI_MakeCylinder(1, 1).Shape());
  gp_Trsf shift;
  shift.SetTranslation(gp_Vec(1.5, 0, 3));
  gp_Trsf flip;
  flip.SetRotation({{0, 0, 4}, gp::DX()}, std::numbers::pi);
  const BRep_Builder builder;
  TopoDS_Compound copies;
  builder.MakeCompound(copies);
  for (const gp_Trsf& place : {shift, gp_Trsf(), flip}) builder.Add(copies, tube.Moved(place));
  const Geometry model(copies);
  EXPECT_TRUE(has_hits(intersect(line({1.5, 0.1, 0}, gp::DZ()), model),
                       {{{1.5, 0.1, 0}}, {{1.5, 0.1, 1}}, {{1.5, 0.1, 7}}, {{1.5, 0.1, 8}}}));
  EXPECT_TRUE(
      has_hits(intersect(line({0, 0.1, 0}, gp::DZ()), model), {{{0, 0.1, 3}}, {{0, 0.1, 4}}}));
}

}  // namespace
}  // namespace rootbox::testing
