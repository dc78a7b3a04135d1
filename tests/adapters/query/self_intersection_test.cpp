// Self-intersections of curves and wires: loops count, and cusps, corners and closing points do
// not.
#include <BRepBuilderAPI_MakePolygon.hxx>
#include <Geom_BezierCurve.hxx>
#include <Geom_Ellipse.hxx>
#include <Geom_OffsetCurve.hxx>
#include <Geom_Parabola.hxx>

#include "adapters/hits.hpp"
#include "adapters/specimens.hpp"

namespace rootbox::testing {
namespace {

Intersection of_bezier(const std::vector<gp_Pnt>& poles) {
  return intersect(Geometry(Handle(Geom_Curve)(new Geom_BezierCurve(
      NCollection_Array1<gp_Pnt>(poles[0], 1, static_cast<int>(poles.size()))))));
}

Intersection of_polygon(const std::vector<gp_Pnt>& corners, bool closed = false) {
  BRepBuilderAPI_MakePolygon polygon;
  for (const gp_Pnt& corner : corners) polygon.Add(corner);
  if (closed) polygon.Close();
  return intersect(Geometry(polygon.Shape()));
}

// x = s^3 - 3 s and y = 3 s^2, for s from -3 to 3.
TEST(Self, ALoopCrossesOnce) {
  const Intersection result = of_bezier({{-18, 27, 0}, {30, -9, 0}, {-30, -9, 0}, {18, 27, 0}});
  ASSERT_TRUE(has_hits(result, {{{0, 9, 0}, kCrossing}}));
  EXPECT_NEAR(result.hits[0].a.u, (3 - std::sqrt(3)) / 6, 1e-12);
  EXPECT_NEAR(result.hits[0].b.u, (3 + std::sqrt(3)) / 6, 1e-12);
}

TEST(Self, ACuspACornerAndAClosingPointAreNone) {
  EXPECT_TRUE(has_hits(of_bezier({{-1, 0, 0}, {1, 1, 0}, {-1, 1, 0}, {1, 0, 0}}), {}));
  EXPECT_TRUE(has_hits(of_bezier({{0, 0, 0}, {1, 1, 0}, {-1, 1, 0}, {0, 0, 0}}), {}));
  EXPECT_TRUE(has_hits(of_polygon({{0, 0, 0}, {1, 0, 0}, {0, 1e-3, 0}}, true), {}));
  EXPECT_TRUE(has_hits(of_polygon({{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 0}}), {}));
  EXPECT_TRUE(
      has_hits(intersect(Geometry(Handle(Geom_Curve)(new Geom_Ellipse(gp_Ax2(), 2, 1)))), {}));
}

TEST(Self, AWireMeetsItselfOnceInEachPlace) {
  EXPECT_TRUE(has_hits(of_polygon({{0, 0, 0}, {2, 2, 0}, {2, 0, 0}, {0, 2, 0}}, true),
                       {{{1, 1, 0}, kCrossing}}));
  EXPECT_TRUE(has_hits(of_polygon({{0, 0, 0}, {2, 0, 0}, {2, 2, 0}, {1, 0, 0}, {0, 2, 0}}),
                       {{{1, 0, 0}, kTouch}}));
  EXPECT_TRUE(
      has_hits(of_polygon({{0, 0, 0}, {1, 1, 0}, {2, 2, 0}, {2, 0, 0}, {1, 1, 0}, {0, 2, 0}}),
               {{{1, 1, 0}}}));
}

TEST(Self, RetracingItselfIsAnOverlap) {
  EXPECT_TRUE(has_overlap(of_polygon({{0, 0, 0}, {3, 0, 0}, {1, 0, 0}}), {1, 0, 0}, {3, 0, 0}));
}

// The parabola y^2 = 4 x, moved inwards by d, crosses its axis at x = 1 + d^2 / 4.
TEST(Self, TheEndlessOffsetOfAParabolaHasOneLoop) {
  for (const double d : {2.5, 3.0, 4.0, 7.0, 30.0}) {
    const Handle(Geom_Curve) offset =
        new Geom_OffsetCurve(new Geom_Parabola(gp_Ax2(), 1), d, gp::DZ());
    EXPECT_TRUE(has_hits(intersect(Geometry(offset)), {{{1 + d * d / 4, 0, 0}, kCrossing}}, 1e-7))
        << d;
  }
}

TEST(Self, ARandomSplineHasTheCrossingsOfItsFinePolygon) {
  constexpr int kSteps = 1500;
  Random random(17);
  for (int trial = 0; trial < 20; ++trial) {
    const Handle(Geom_Curve) curve = any_curve(random, CurveClass::rational_spline, true);
    std::vector<gp_XY> p;
    for (int i = 0; i <= kSteps; ++i)
      p.emplace_back(curve->Value(1.0 * i / kSteps).X(), curve->Value(1.0 * i / kSteps).Y());
    const auto splits = [&](std::size_t i, std::size_t j) {
      return ((p[i + 1] - p[i]) ^ (p[j] - p[i])) * ((p[i + 1] - p[i]) ^ (p[j + 1] - p[i])) < 0;
    };
    std::size_t crossings = 0;
    for (std::size_t i = 0; i < kSteps; ++i) {
      for (std::size_t j = i + 2; j < kSteps; ++j)
        crossings += splits(i, j) && splits(j, i) ? 1 : 0;
    }
    const Intersection result = intersect(Geometry(curve));
    EXPECT_TRUE(result.complete && result.hits.size() == crossings)
        << crossings << failure_of(result).message();
  }
}

}  // namespace
}  // namespace rootbox::testing
