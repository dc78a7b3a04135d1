// The closed forms of primitives must agree with the search of their rational patches, and with
// fits whose gap is known.
#include <gtest/gtest.h>

#include <BRepBuilderAPI_MakeEdge.hxx>
#include <BRepBuilderAPI_MakeFace.hxx>
#include <BRepPrimAPI_MakeTorus.hxx>
#include <Geom_BSplineCurve.hxx>
#include <Geom_BezierCurve.hxx>
#include <Geom_BezierSurface.hxx>
#include <Geom_Circle.hxx>
#include <Geom_ConicalSurface.hxx>
#include <Geom_CylindricalSurface.hxx>
#include <Geom_Line.hxx>
#include <Geom_RectangularTrimmedSurface.hxx>
#include <Geom_SphericalSurface.hxx>
#include <Geom_SurfaceOfLinearExtrusion.hxx>
#include <Geom_ToroidalSurface.hxx>
#include <Geom_TrimmedCurve.hxx>
#include <TColgp_Array1OfPnt.hxx>
#include <TColgp_Array2OfPnt.hxx>
#include <TopoDS_Edge.hxx>
#include <TopoDS_Face.hxx>
#include <algorithm>
#include <array>
#include <gp_Ax3.hxx>
#include <numbers>

#include "adapters/designed.hpp"
#include "adapters/specimens.hpp"
#include "rootbox/rootbox.hpp"

namespace rootbox::testing {
namespace {

constexpr double kTolerance = 1e-7;
constexpr double kTurn = 2 * std::numbers::pi;

Geometry face_of(const Handle(Geom_Surface) & surface) {
  return Geometry(BRepBuilderAPI_MakeFace(surface, kTolerance).Face());
}

// One thing twice: for the closed forms, and for the general search.
struct Twins {
  Geometry primitive;
  Geometry general;
};

// A spline on a line or a circle is recognised even as bare geometry, unless it is this far off.
constexpr double kBump = 2e-8;

Handle(Geom_BSplineCurve) with_a_bump(const Handle(Geom_Curve) & curve) {
  auto spline = Handle(Geom_BSplineCurve)::DownCast(as_spline(curve));
  spline->IncreaseDegree(2);
  spline->SetPole(2, spline->Pole(2).Translated(kBump * gp_Vec(gp_Dir(1, 2, 3))));
  return spline;
}

Twins any_twins(Design& design, Random& random, int dimension) {
  const bool is_disguised = random.whole(0, 3) == 0;
  if (dimension == 0) {
    const Geometry point(design.frame().Location());
    return {point, point};
  }
  if (dimension == 1) {
    const Handle(Geom_Curve) curve = design.curve();
    return {Geometry(BRepBuilderAPI_MakeEdge(is_disguised ? as_spline(curve) : curve).Edge()),
            Geometry(with_a_bump(curve))};
  }
  const Handle(Geom_Surface) surface = design.surface();
  return {face_of(is_disguised ? as_spline(surface) : surface), Geometry(as_spline(surface))};
}

// The general search may need seconds for a continuum, but its bounds hold whenever it stops.
void expect_agreement(int one, int other, int count) {
  const double slack = one == 1 || other == 1 ? 2 * kBump : 1e-12;
  for (int seed = 0; seed < count; ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    Random random(static_cast<std::uint64_t>(seed));
    Design design(random);
    const Twins a = any_twins(design, random, one);
    const Twins b = any_twins(design, random, other);
    Options options;
    options.time_limit = 5;
    const Distance found = closest(a.primitive, b.primitive, options);
    options.time_limit = 0.03;
    const Distance general = closest(a.general, b.general, options);
    EXPECT_TRUE(found.complete) << found.distance << " is " << found.distance - found.lower_bound
                                << " above its bound after " << found.stats.boxes << " boxes";
    ASSERT_FALSE(found.pairs.empty());
    EXPECT_NEAR(found.pairs[0].a.point.Distance(found.pairs[0].b.point), found.distance, 1e-12);
    EXPECT_LE(found.lower_bound, general.distance + slack);
    EXPECT_GE(found.distance, general.lower_bound - slack);
  }
}

TEST(Primitives, PointsAndEdgesAgreeWithTheGeneralSearch) { expect_agreement(0, 1, 300); }
TEST(Primitives, PointsAndFacesAgreeWithTheGeneralSearch) { expect_agreement(0, 2, 300); }
TEST(Primitives, TwoEdgesAgreeWithTheGeneralSearch) { expect_agreement(1, 1, 300); }
TEST(Primitives, EdgesAndFacesAgreeWithTheGeneralSearch) { expect_agreement(1, 2, 300); }
TEST(Primitives, TwoFacesAgreeWithTheGeneralSearch) { expect_agreement(2, 2, 200); }

TEST(Primitives, TheCostOfAFitDoesNotDependOnItsGap) {
  Random random(1);
  for (const double gap : {1.0, 1e-2, 1e-4, 1e-6}) {
    const gp_Ax3 frame(any_frame(random));
    const gp_Ax3 turned = frame.Rotated(frame.Axis(), 1);
    const auto tube = [](const gp_Ax3& place, double radius, double height) {
      return face_of(new Geom_RectangularTrimmedSurface(new Geom_CylindricalSurface(place, radius),
                                                        0, kTurn, -height, height));
    };
    for (const Distance& fit : {closest(tube(frame, 5, 10), tube(turned, 5 - gap, 20)),
                                closest(face_of(new Geom_ToroidalSurface(frame, 20, 5)),
                                        face_of(new Geom_ToroidalSurface(turned, 20, 5 - gap))),
                                closest(face_of(new Geom_SphericalSurface(frame, 5)),
                                        face_of(new Geom_SphericalSurface(turned, 5 - gap)))}) {
      EXPECT_TRUE(fit.complete && fit.continuum) << gap;
      EXPECT_NEAR(fit.distance, gap, kTolerance);
      EXPECT_EQ(fit.pairs.size(), 1U) << gap;
      EXPECT_LT(fit.stats.boxes, 200U) << gap;
    }
  }
}

TEST(Primitives, ALineThroughACircleMeetsItInTwoPlaces) {
  const Handle(Geom_Curve) circle = new Geom_Circle(gp::XOY(), 1);
  const Handle(Geom_Curve) line = new Geom_TrimmedCurve(new Geom_Line(gp::OX()), -4, 4);
  const Distance found = closest(Geometry(as_spline(line)), Geometry(circle));
  EXPECT_TRUE(found.complete && !found.continuum);
  EXPECT_EQ(found.pairs.size(), 2U);
}

TEST(Primitives, ATangentTouchesACircleInOnePoint) {
  const Handle(Geom_Curve) circle = new Geom_Circle(gp::XOY(), 1);
  const Handle(Geom_Curve) line = new Geom_TrimmedCurve(new Geom_Line({0, 1, 0}, gp::DX()), -2, 2);
  const Distance found = closest(Geometry(BRepBuilderAPI_MakeEdge(line).Edge()),
                                 Geometry(BRepBuilderAPI_MakeEdge(circle).Edge()));
  ASSERT_TRUE(found.complete && found.pairs.size() == 1);
  EXPECT_FALSE(found.continuum);
  EXPECT_LT(found.distance, 1e-11);
}

TEST(Primitives, TwoLinksOfAChainAreClosestAlongAContinuum) {
  const gp_Ax2 upright(gp_Pnt(5, 0, 0), gp::DY());
  const Distance found = closest(Geometry(BRepPrimAPI_MakeTorus(5, 1).Shape()),
                                 Geometry(BRepPrimAPI_MakeTorus(upright, 5, 1).Shape()));
  EXPECT_TRUE(found.complete && found.continuum);
  EXPECT_NEAR(found.distance, 3, kTolerance);
}

TEST(Primitives, ALineAlongTheAxisOfATorusTakesFewBoxes) {
  for (const double aside : {0.0, 1e-10, 1e-6}) {
    const Handle(Geom_Curve) line =
        new Geom_TrimmedCurve(new Geom_Line(gp_Pnt(aside, 0, 0), gp::DZ()), -4, 3);
    const Distance found = closest(Geometry(line), Geometry(BRepPrimAPI_MakeTorus(3, 1).Shape()));
    EXPECT_TRUE(found.complete);
    EXPECT_NEAR(found.distance, 2 - aside, kTolerance);
    EXPECT_LT(found.stats.boxes, 1000U);
  }
}

TEST(Primitives, ATorusInDisguiseIsAtItsMinorRadiusFromItsSpine) {
  const Handle(Geom_Surface) torus = new Geom_ToroidalSurface(gp::XOY(), 2, 1);
  const Handle(Geom_Curve) spine = new Geom_Circle(gp::XOY(), 2);
  const Distance found = closest(Geometry(spine), face_of(as_spline(torus)));
  EXPECT_TRUE(found.complete && found.continuum);
  EXPECT_NEAR(found.distance, 1, kTolerance);
}

TEST(Primitives, AFoldIsABorderToo) {
  // x = 20 t - 15 t^2 turns back at 20 / 3.
  TColgp_Array1OfPnt poles(1, 3);
  poles(2) = gp_Pnt(10, 0, 0);
  poles(3) = gp_Pnt(5, 0, 0);
  const Handle(Geom_Curve) curve = new Geom_BezierCurve(poles);
  const Handle(Geom_Surface) sheet = new Geom_RectangularTrimmedSurface(
      new Geom_SurfaceOfLinearExtrusion(curve, gp::DZ()), 0, 1, -5.0, 5.0);
  for (const Geometry& folded : {Geometry(curve), face_of(sheet)})
    EXPECT_NEAR(closest(Geometry(gp_Pnt(8, 1, 0)), folded).distance, 5.0 / 3, kTolerance);
}

TEST(Primitives, WhatLiesJustPastTheAxisCounts) {
  const Handle(Geom_Surface) spindle = new Geom_ToroidalSurface(gp::XOY(), 1000, 1000.003);
  EXPECT_LT(closest(Geometry(gp_Pnt(0.003, 0, 0)), Geometry(spindle)).lower_bound, kTolerance);
  const Handle(Geom_Surface) cone = new Geom_RectangularTrimmedSurface(
      new Geom_ConicalSurface(gp::XOY(), kTurn / 8, 0), 0, kTurn, -0.0015, 1000.0);
  EXPECT_EQ(intersect(Geometry(gp_Lin({-1, 0, -0.0005}, gp::DX())), Geometry(cone)).hits.size(),
            2U);
}

TEST(Contact, ACurveOnAFreeFormSurfaceIsOnePlace) {
  Random random(3);
  TColgp_Array2OfPnt poles(1, 4, 1, 4);
  for (int i = 1; i <= 4; ++i) {
    for (int j = 1; j <= 4; ++j) poles(i, j) = gp_Pnt(i, j, random.between(-1, 1));
  }
  const Handle(Geom_Surface) sheet = new Geom_BezierSurface(poles);
  const Distance found = closest(Geometry(sheet->UIso(0.3)), Geometry(sheet));
  EXPECT_TRUE(found.complete && found.continuum);
  EXPECT_NEAR(found.distance, 0, kTolerance);
  EXPECT_EQ(found.pairs.size(), 1U);
}

TEST(Primitives, ExtremaAgreeWithTheGeneralSearch) {
  Random random(2);
  for (int trial = 0; trial < 12; ++trial) {
    SCOPED_TRACE("trial " + std::to_string(trial));
    const gp_Ax3 frame(any_frame(random));
    const auto tube = [&](const gp_Ax3& place) -> Handle(Geom_Surface) {
      return new Geom_RectangularTrimmedSurface(new Geom_CylindricalSurface(place, 0.3), 0,
                                                random.flip() ? kTurn : 4, -4.0, 4.0);
    };
    const Handle(Geom_Surface) a =
        trial % 2 == 0 ? tube(frame) : new Geom_SphericalSurface(frame, 0.4);
    const gp_Ax3 other(any_frame(random));
    const Handle(Geom_Surface) b =
        trial % 4 != 1 ? tube(other) : new Geom_ToroidalSurface(other, 2, 0.3);
    const Extrema found = extrema(Geometry(a), Geometry(b));
    if (found.stats.boxes > 1) continue;  // They meet, and have no closed form.
    const Extrema general = extrema(Geometry(as_spline(a)), Geometry(as_spline(b)));
    ASSERT_TRUE(found.complete && general.complete);
    ASSERT_EQ(found.extrema.size(), general.extrema.size());
    for (std::size_t i = 0; i < found.extrema.size(); ++i) {
      const Extremum& pair = found.extrema[i];
      EXPECT_NEAR(pair.distance, general.extrema[i].distance, 1e-9);
      EXPECT_EQ(pair.kind, general.extrema[i].kind);
      EXPECT_LT(a->Value(pair.a.u, pair.a.v).Distance(pair.a.point), 1e-9);
      EXPECT_LT(b->Value(pair.b.u, pair.b.v).Distance(pair.b.point), 1e-9);
    }
  }
}

// False if there is no closed form, as where the two meet.
bool extrema_agree(const Twins& a, const Twins& b) {
  if (closest(a.primitive, b.primitive).distance < kTolerance) return false;
  const Extrema found = extrema(a.primitive, b.primitive);
  if (found.stats.boxes > 1) return false;
  const Extrema general = extrema(a.general, b.general);
  EXPECT_TRUE(found.complete && general.complete && general.stats.boxes > 1);
  EXPECT_EQ(found.extrema.size(), general.extrema.size());
  for (std::size_t i = 0; i < std::min(found.extrema.size(), general.extrema.size()); ++i) {
    EXPECT_NEAR(found.extrema[i].distance, general.extrema[i].distance, 1e-9);
    EXPECT_EQ(found.extrema[i].kind, general.extrema[i].kind);
    EXPECT_LT(found.extrema[i].b.point.Distance(general.extrema[i].b.point), 1e-6);
  }
  return true;
}

TEST(Primitives, ExtremaOfAnAxisAndARingAgreeWithTheGeneralSearch) {
  Random random(3);
  const auto twins = [](const auto& bare) {
    return Twins{Geometry(bare), Geometry(as_spline(bare))};
  };
  // How many of each kind are still to be compared. Two surfaces take the general search longest.
  std::array left{8, 4, 4, 2};
  for (std::size_t trial = 0; trial < 48; ++trial) {
    SCOPED_TRACE("trial " + std::to_string(trial));
    if (left[trial % 4] == 0) continue;
    const gp_Ax2 axis = any_frame(random);
    const gp_Ax2 ring = any_frame(random);
    const Handle(Geom_Curve) line = new Geom_TrimmedCurve(new Geom_Line(axis.Axis()), -20, 20);
    const Handle(Geom_Surface) tube = new Geom_RectangularTrimmedSurface(
        new Geom_CylindricalSurface(axis, 0.2), 0, kTurn, -20.0, 20.0);
    const Handle(Geom_Curve) circle = new Geom_Circle(ring, 3);
    const Handle(Geom_Surface) torus = new Geom_ToroidalSurface(ring, 3, 0.3);
    const Twins a = trial % 2 == 0 ? twins(line) : twins(tube);
    const Twins b = trial % 4 < 2 ? twins(circle) : twins(torus);
    left[trial % 4] -= (trial % 8 < 4 ? extrema_agree(a, b) : extrema_agree(b, a)) ? 1 : 0;
  }
  EXPECT_EQ(std::ranges::max(left), 0);
}

// Each link's circles pass through the other's axis, where the level sets bound nothing well.
TEST(Primitives, ChainLinksTakeFewCells) {
  const TopoDS_Shape link = BRepPrimAPI_MakeTorus(5, 1);
  for (const gp_Dir& seam : {gp::DX(), -gp::DX(), gp::DZ()}) {
    gp_Trsf motion;
    motion.SetDisplacement(gp_Ax3(), gp_Ax3({5, 0, 0}, -gp::DY(), seam));
    for (const Distance& found : {closest(Geometry(link), Geometry(link.Moved(motion))),
                                  closest(Geometry(link.Moved(motion)), Geometry(link))}) {
      EXPECT_TRUE(found.complete && found.continuum);
      EXPECT_NEAR(found.distance, 3, kTolerance);
      EXPECT_LT(found.stats.boxes, 2000);
    }
  }
}

TEST(Primitives, ConcentricSpheresHaveTwoFamiliesOfExtrema) {
  const gp_Pnt centre(1, 2, 3);
  const Handle(Geom_Surface) outer = new Geom_SphericalSurface(gp_Ax3(centre, gp::DZ()), 5);
  const Handle(Geom_Surface) inner = new Geom_SphericalSurface(gp_Ax3(centre, gp_Dir(1, 1, 0)), 2);
  const Extrema found = extrema(Geometry(outer), Geometry(inner));
  ASSERT_TRUE(found.complete && found.extrema.size() == 2);
  EXPECT_TRUE(found.extrema[0].continuum && found.extrema[1].continuum);
  EXPECT_NEAR(found.extrema[0].distance, 3, 1e-12);
  EXPECT_NEAR(found.extrema[1].distance, 7, 1e-12);
}

}  // namespace
}  // namespace rootbox::testing
