// Bad input, limits and cancelling.
#include <BRepPrimAPI_MakeBox.hxx>
#include <Geom2d_Line.hxx>

#include <GeomPlate_Surface.hxx>
#include <Geom_Hyperbola.hxx>
#include <Geom_Plane.hxx>
#include <Message_ProgressIndicator.hxx>

#include "adapters/hits.hpp"
#include "support/errors.hpp"

namespace rootbox::testing {
namespace {

Geometry cube() { return Geometry(BRepPrimAPI_MakeBox(1, 1, 1).Shape()); }

TEST(Refusal, NullsAndNansAreNamed) {
  EXPECT_THAT([] { Geometry{Handle(Geom_Curve)()}; }, fails_with("null"));
  EXPECT_THAT([] { Geometry{Handle(Geom_Surface)()}; }, fails_with("null"));
  EXPECT_THAT([] { Geometry{TopoDS_Shape()}; }, fails_with("null"));
  EXPECT_THAT([] { line({0, std::nan(""), 0}, gp::DX()); }, fails_with("NaN"));
}

TEST(Refusal, AClassWithNoExactConversionIsNamed) {
  const Handle(Geom_Surface) plate = new GeomPlate_Surface(new Geom_Plane(gp_Ax3()), Plate_Plate());
  EXPECT_THAT([&] { Geometry{plate}; }, fails_with("GeomPlate_Surface is not supported"));
}

TEST(Refusal, OperandsMustFitEachOther) {
  EXPECT_THAT([] { intersect(cube(), cube()); }, fails_with("both operands have faces"));
  const Handle(Geom2d_Curve) planar = new Geom2d_Line(gp_Ax2d());
  EXPECT_THAT([&] { intersect(Geometry(planar), cube()); }, fails_with("planar"));
}

TEST(Refusal, AFlatEndlessHyperbolaIsNoSilentMiss) {
  const Handle(Geom_Curve) flat = new Geom_Hyperbola(gp_Ax2(), 1, 0);
  const Handle(Geom_Surface) wall = new Geom_Plane({5, 0, 0}, gp::DX());
  EXPECT_THAT([&] { intersect(Geometry(flat), Geometry(wall)); }, fails_with("degenerate"));
}

TEST(Limit, WhatATimeLimitLeavesIsPending) {
  Options options;
  options.time_limit = 0;
  const Intersection result = intersect(line({0, 0.5, 0.5}, gp::DX()), cube(), options);
  EXPECT_FALSE(result.complete);
  ASSERT_EQ(result.pending.size(), 1U);
  EXPECT_TRUE(result.pending[0].from.u <= 0 && result.pending[0].to.u >= 1);
}

class AlwaysBreaking final : public Message_ProgressIndicator {
  bool UserBreak() override { return true; }
  void Show(const Message_ProgressScope& /*scope*/, bool /*force*/) override {}
};

TEST(Limit, AnOcctUserBreakStopsTheSearch) {
  const Handle(Message_ProgressIndicator) user = new AlwaysBreaking;
  EXPECT_FALSE(intersect(line({0, 0.5, 0.5}, gp::DX()), cube(), {}, user->Start()).complete);
}

}  // namespace
}  // namespace rootbox::testing
