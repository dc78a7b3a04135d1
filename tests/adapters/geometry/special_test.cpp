// Bare geometry in special positions.
#include <GeomConvert.hxx>
#include <Geom_BSplineSurface.hxx>
#include <Geom_BezierCurve.hxx>
#include <Geom_Circle.hxx>
#include <Geom_ConicalSurface.hxx>
#include <Geom_CylindricalSurface.hxx>
#include <Geom_Ellipse.hxx>
#include <Geom_OffsetSurface.hxx>
#include <Geom_Parabola.hxx>
#include <Geom_Plane.hxx>
#include <Geom_SphericalSurface.hxx>
#include <Geom_TrimmedCurve.hxx>
#include <array>

#include "adapters/hits.hpp"

namespace rootbox::testing {
namespace {

template <class T, class... Arguments>
Geometry make(const Arguments&... arguments) {
  return Geometry(Handle(T)(new T(arguments...)));
}

TEST(Special, ATangencyIsOneTouch) {
  const Geometry ball = make<Geom_SphericalSurface>(gp_Ax3(), 5.0);
  for (const double depth : {-5e-8, 0.0, 5e-8}) {
    const gp_Pnt point(0.6 * (5 - depth), 0.8 * (5 - depth), 0);
    EXPECT_TRUE(has_hits(intersect(line(point, {-0.8, 0.6, 1}), ball), {{point, kTouch}},
                         depth > 0 ? 1e-3 : 1e-6))
        << depth;
  }
}

TEST(Special, AFourfoldContactOnTheSeamIsOneTouch) {
  EXPECT_TRUE(has_hits(intersect(make<Geom_Ellipse>(gp_Ax2(), 2.0, 1.0),
                                 make<Geom_Circle>(gp_Ax2({1.5, 0, 0}, gp::DZ(), gp::DX()), 0.5)),
                       {{{2, 0, 0}, kTouch}}, 1e-2));
}

TEST(Special, TheTwoSidesOfAThinWallStayTwoCrossings) {
  const std::array<gp_Pnt, 3> poles{{{0, 0, 0}, {0, 0, 0.05}, {0, 0, 1}}};
  NCollection_Array2<gp_Pnt> net(1, 4, 1, 2);
  for (int i = 1; i <= 4; ++i) {
    for (int j = 1; j <= 2; ++j)
      net(i, j) = {i == 1 || i == 4 ? -0.5 : 0.5, j - 1.5, i <= 2 ? 0.5 : 0.51};
  }
  const std::array<double, 4> knots{0, 1, 2, 3};
  const std::array<int, 4> counts{2, 1, 1, 2};
  const std::array<int, 2> ends{2, 2};
  const Geometry wall = make<Geom_BSplineSurface>(
      net, NCollection_Array1<double>(knots[0], 1, 4), NCollection_Array1<double>(knots[0], 1, 2),
      NCollection_Array1<int>(counts[0], 1, 4), NCollection_Array1<int>(ends[0], 1, 2), 1, 1);
  Options options;
  options.tolerance = 1e-3;
  EXPECT_TRUE(has_hits(
      intersect(make<Geom_BezierCurve>(NCollection_Array1<gp_Pnt>(poles[0], 1, 3)), wall, options),
      {{{0, 0, 0.5}, kCrossing}, {{0, 0, 0.51}, kCrossing}}));
}

TEST(Special, EndlessOperandsThatAreParallelDoNotMeet) {
  const Geometry above = line({0, 0, 1}, {1, 2, 0});
  EXPECT_TRUE(has_hits(intersect(above, make<Geom_Plane>(gp_Ax3())), {}));
  EXPECT_TRUE(has_hits(intersect(above, line({}, {1, 2, 0})), {}));
  EXPECT_TRUE(
      has_hits(intersect(line({}, gp::DZ()), make<Geom_CylindricalSurface>(gp_Ax3(), 1.0)), {}));
}

TEST(Special, ALineNextToATiltedEndlessCylinderIsClearedInFewBoxes) {
  const gp_Ax3 frame({}, {1, 2, 3});
  const Intersection result = intersect(line(3.001 * frame.XDirection().XYZ(), frame.Direction()),
                                        make<Geom_CylindricalSurface>(frame, 3.0));
  EXPECT_TRUE(has_hits(result, {}));
  EXPECT_LT(result.stats.boxes, 50'000U);
}

// Their gap is about 2 / |y|, so they come within the tolerance near y = ±2e7.
TEST(Special, EndlessOperandsThatDrawEverCloserAreLeftUndecided) {
  const Geometry shifted = make<Geom_Parabola>(gp_Ax2({1, 0, 0}, gp::DZ(), gp::DX()), 1.0);
  const Intersection result = intersect(make<Geom_Parabola>(gp_Ax2(), 1.0), shifted);
  ASSERT_TRUE(!result.complete && result.hits.empty() && result.pending.size() == 2);
  EXPECT_TRUE(std::isinf(result.pending[0].from.u) && result.pending[0].to.u > -1e7);
  EXPECT_TRUE(result.pending[1].from.u < 1e7 && std::isinf(result.pending[1].to.u));
}

TEST(Special, EndlessOperandsMeetFarFromTheirOrigins) {
  EXPECT_TRUE(has_hits(intersect(line({0, 1e4, 0}, gp::DX()), make<Geom_Parabola>(gp_Ax2(), 1.0)),
                       {{{2.5e7, 1e4, 0}, kCrossing}}, 1e-5));
  const Intersection grazing =
      intersect(line({-2e9, 1, 0}, gp::DX()), make<Geom_CylindricalSurface>(gp_Ax3(), 1.0));
  EXPECT_TRUE(!grazing.complete || has_hits(grazing, {{{0, 1, 0}}}, 0.3));
}

TEST(Special, ACircleOnItselfOrInItsPlaneIsOneOverlap) {
  const Geometry circle = make<Geom_Circle>(gp_Ax2(), 1.0);
  for (const Geometry& other : {circle, make<Geom_Plane>(gp_Ax3()),
                                make<Geom_SphericalSurface>(gp_Ax3({}, {1, 2, 3}), 1.0)}) {
    EXPECT_TRUE(has_overlap(intersect(circle, other), {1, 0, 0}, {1, 0, 0}));
  }
}

TEST(Special, AnOverlapPassesAClosedCurvesSeam) {
  const Handle(Geom_Curve) circle = new Geom_Circle(gp_Ax2(), 1);
  EXPECT_TRUE(
      has_overlap(intersect(Geometry(circle), make<Geom_TrimmedCurve>(circle, -M_PI / 2, M_PI / 2)),
                  {0, -1, 0}, {0, 1, 0}));
}

TEST(Special, AnEndlessOverlapHasEndlessParameters) {
  const Intersection result = intersect(line({1, 2, 0}, {1, 1, 0}), make<Geom_Plane>(gp_Ax3()));
  ASSERT_TRUE(result.complete && result.hits.empty() && result.overlaps.size() == 1);
  EXPECT_TRUE(std::isinf(result.overlaps[0].from.a.u) && std::isinf(result.overlaps[0].to.a.u));
  EXPECT_TRUE(has_hits(intersect(line({0, 0, 1e-6}, gp::DX()), make<Geom_Plane>(gp_Ax3())), {}));
}

TEST(Special, CurvesThatKeepJustBeyondTheToleranceDoNotMeet) {
  const Geometry circle = make<Geom_Circle>(gp_Ax2(), 1.0);
  EXPECT_TRUE(has_hits(intersect(circle, make<Geom_Circle>(gp_Ax2(), 1 + 1.4e-7)), {}));
  EXPECT_TRUE(has_overlap(intersect(circle, make<Geom_Circle>(gp_Ax2(), 1 + 0.7e-7)), {1, 0, 0},
                          {1, 0, 0}));
}

// y = (x - 1/3)^order, on [-1, 1].
TEST(Special, AFlatTangencyOfAnyOrderIsOneTouch) {
  for (const int order : {3, 4, 6, 8}) {
    NCollection_Array1<gp_Pnt> poles(0, order);
    for (int i = 0; i <= order; ++i)
      poles(i) = {-1 + 2.0 * i / order, std::pow(-4.0 / 3, order - i) * std::pow(2.0 / 3, i), 0};
    EXPECT_TRUE(has_hits(intersect(make<Geom_BezierCurve>(poles), line({}, gp::DX())),
                         {{{1.0 / 3, 0, 0}, kTouch}}, 2 * std::pow(1e-15, 1.0 / order)))
        << order;
  }
}

TEST(Special, CrossingsWithMoreThanTheToleranceBetweenThemStayTwo) {
  const double half = std::sqrt(25 - std::pow(5 - 3e-7, 2));
  EXPECT_TRUE(
      has_hits(intersect(line({0, 5 - 3e-7, 0}, gp::DX()), make<Geom_Circle>(gp_Ax2(), 5.0)),
               {{{-half, 5 - 3e-7, 0}, kCrossing}, {{half, 5 - 3e-7, 0}, kCrossing}}, 1e-8));
}

TEST(Special, AnApexAndAPointOfZeroSpeedGiveOneHitEach) {
  EXPECT_TRUE(has_hits(intersect(line({0, 0, -1}, {0.1, 0.2, 1}),
                                 make<Geom_ConicalSurface>(gp_Ax3(), M_PI / 4, 1.0)),
                       {{{0, 0, -1}}}, 1e-7));
  const std::array<gp_Pnt, 4> poles{
      {{-1, 0, 0}, {1, 0, 0}, {-1, 0, 0}, {1, 0, 0}}};  // x = (2t - 1)^3.
  EXPECT_TRUE(has_hits(intersect(make<Geom_BezierCurve>(NCollection_Array1<gp_Pnt>(poles[0], 1, 4)),
                                 line({}, gp::DY())),
                       {{{}}}, 1e-7));
}

TEST(Special, TheOffsetOfASplineSphereIsASphereAtItsPolesToo) {
  const Handle(Geom_Surface) ball =
      GeomConvert::SurfaceToBSplineSurface(new Geom_SphericalSurface(gp_Ax3(), 2));
  const Geometry offset = make<Geom_OffsetSurface>(ball, 1.0, true);
  for (const gp_XYZ& d : {gp_XYZ(0, 0, 1), gp_XYZ(0.6, 0, 0.8)}) {
    EXPECT_TRUE(has_hits(intersect(line({}, d), offset), {{d * -3}, {d * 3}}, 1e-7));
  }
}

TEST(Special, APointMeetsWhatItLiesOn) {
  const Geometry circle = make<Geom_Circle>(gp_Ax2(), 5.0);
  EXPECT_TRUE(has_hits(intersect(Geometry(gp_Pnt(3, 4, 0)), circle), {{{3, 4, 0}, kTouch}}));
  EXPECT_TRUE(has_hits(intersect(circle, Geometry(gp_Pnt(3, 4, 1e-6))), {}));
}

}  // namespace
}  // namespace rootbox::testing
