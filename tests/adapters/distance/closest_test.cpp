// `closest` and `project` from a point, judged by closed forms and by sampling.
#include <BRepBuilderAPI_MakeEdge.hxx>
#include <BRepPrimAPI_MakeBox.hxx>
#include <BRepPrimAPI_MakeCone.hxx>
#include <BRepPrimAPI_MakeSphere.hxx>
#include <Geom_CylindricalSurface.hxx>
#include <Geom_Ellipse.hxx>
#include <algorithm>
#include <numbers>

#include "adapters/hits.hpp"
#include "adapters/specimens.hpp"

namespace rootbox::testing {
namespace {

Distance from(const gp_Pnt& point, const Geometry& other) {
  return closest(Geometry(point), other);
}

void expect_distance(const Distance& result, double distance, std::size_t pairs, bool continuum) {
  EXPECT_TRUE(result.complete);
  EXPECT_NEAR(result.distance, distance, 1e-9);
  EXPECT_LE(result.lower_bound, distance);
  EXPECT_GE(result.lower_bound, distance - 1e-7);
  EXPECT_EQ(result.pairs.size(), pairs);
  EXPECT_EQ(result.continuum, continuum);
}

TEST(Closest, TheFootLiesOnTheElementOfLowestDimension) {
  const Geometry box(BRepPrimAPI_MakeBox(10, 10, 10).Shape());
  const auto expect_foot = [&](const gp_Pnt& point, const gp_Pnt& foot, TopAbs_ShapeEnum type) {
    const Distance result = from(point, box);
    expect_distance(result, point.Distance(foot), 1, false);
    EXPECT_LT(result.pairs.at(0).b.point.Distance(foot), 1e-9);
    EXPECT_EQ(result.pairs.at(0).b.support.ShapeType(), type);
  };
  expect_foot({3, 4, 12}, {3, 4, 10}, TopAbs_FACE);
  expect_foot({3, 4, 10}, {3, 4, 10}, TopAbs_FACE);
  expect_foot({3, -4, 13}, {3, 0, 10}, TopAbs_EDGE);
  expect_foot({3, 0, 13}, {3, 0, 10}, TopAbs_EDGE);
  expect_foot({-1, -2, -2}, {0, 0, 0}, TopAbs_VERTEX);
  expect_distance(from({5, 5, 5}, box), 5, 6, false);
  EXPECT_TRUE(from({5, 5, 5}, box).inside);
  EXPECT_FALSE(from({5, 5, 11}, box).inside);
}

TEST(Closest, EverySeparatePlaceIsListed) {
  const Handle(Geom_Curve) ellipse = new Geom_Ellipse(gp_Ax2(), 3, 1);
  expect_distance(closest(Geometry(ellipse), Geometry(gp_Pnt())), 1, 2, false);
}

TEST(Closest, ACentreOrAnAxisGivesAContinuum) {
  expect_distance(from({}, Geometry(BRepPrimAPI_MakeSphere(2).Shape())), 2, 1, true);
  const Handle(Geom_Surface) tube = new Geom_CylindricalSurface(gp_Ax3(), 3);
  expect_distance(from({0, 0, 77}, Geometry(tube)), 3, 1, true);
}

TEST(Closest, AnEndlessEdgeIsMeasuredFarFromItsOrigin) {
  expect_distance(from({1e6, 3, 4}, Geometry(BRepBuilderAPI_MakeEdge(gp_Lin(gp::OX())).Shape())), 5,
                  1, false);
}

TEST(Closest, NoSampledPointIsNearerThanTheLowerBound) {
  Random random(12);
  for (int trial = 0; trial < 10 * static_cast<int>(SurfaceClass::count); ++trial) {
    if (trial / 10 == static_cast<int>(SurfaceClass::offset) && trial % 10 > 0) continue;  // Slow.
    const Handle(Geom_Surface) surface = any_surface(random, static_cast<SurfaceClass>(trial / 10));
    const gp_Pnt point = any_point(random, 5);
    const Distance result = from(point, Geometry(surface));
    ASSERT_TRUE(result.complete) << trial;
    const Location& foot = result.pairs.at(0).b;
    ASSERT_NEAR(surface->Value(foot.u, foot.v).Distance(point), result.distance, 1e-9) << trial;
    ASSERT_NEAR(result.lower_bound, result.distance, 1e-7) << trial;
    std::array<double, 4> ends{};
    surface->Bounds(ends[0], ends[1], ends[2], ends[3]);
    for (int sample = 0; sample < 500; ++sample) {
      const double u = any_parameter(random, ends[0], ends[1]);
      const gp_Pnt other = surface->Value(u, any_parameter(random, ends[2], ends[3]));
      ASSERT_GE(other.Distance(point), result.lower_bound - 1e-14) << trial;
    }
  }
}

TEST(Closest, AStoppedSearchKeepsItsBounds) {
  Options options;
  options.time_limit = 0;
  const Distance result =
      closest(Geometry(gp_Pnt(0, 0, 5)), Geometry(BRepPrimAPI_MakeSphere(2).Shape()), options);
  EXPECT_FALSE(result.complete);
  EXPECT_TRUE(result.lower_bound <= 3 && 3 <= result.distance);
}

TEST(Closest, AProjectionIsSignedAndTheSameOnAnyNumberOfThreads) {
  const Geometry ball(BRepPrimAPI_MakeSphere(2).Shape());
  Random random(3);
  std::vector<gp_Pnt> points(300);
  for (gp_Pnt& point : points) point = any_point(random);
  Options several;
  several.threads = 3;
  const std::vector<Projection> alone = project(points, ball);
  const std::vector<Projection> together = project(points, ball, several);
  for (std::size_t i = 0; i < points.size(); ++i) {
    ASSERT_TRUE(alone.at(i).complete);
    ASSERT_NEAR(alone[i].distance, points[i].XYZ().Modulus() - 2, 1e-9);
    ASSERT_LT((alone[i].normal.XYZ() - points[i].XYZ().Normalized()).Modulus(), 1e-6);
    ASSERT_EQ(alone[i].distance, together.at(i).distance);
    ASSERT_EQ(alone[i].foot.point.Distance(together[i].foot.point), 0);
  }
}

TEST(Closest, APointOnAnApexHasANormalOfTheCone) {
  const Geometry cone(BRepPrimAPI_MakeCone(3, 0, 4).Shape());
  const gp_Vec normal = project({{0, 0, 4}}, cone).at(0).normal;
  EXPECT_NEAR(normal.Magnitude(), 1, 1e-12);
  EXPECT_NEAR(normal.Z(), 0.6, 1e-6);
}

TEST(Closest, AFormulaThatIsUnboundedOrJumpsIsRefused) {
  EXPECT_THROW(Geometry::curve("t, 1 / t", {-1, 1}), Error);
  EXPECT_THROW(Geometry::curve("t, floor(t)", {0, 2}), Error);
  EXPECT_THROW(Geometry::curve("t, sqrt(0 * abs(t))", {0, 2}), Error);  // No derivative is bounded.
  EXPECT_THROW(Geometry::curve("t", {0, 2}), Error);
}

TEST(Closest, ACycloidIsClosestAtItsCusp) {
  const auto cycloid = [](const Expression& t) { return std::vector{t - sin(t), 1 - cos(t)}; };
  const Geometry point(gp_Pnt2d(2 * std::numbers::pi, -3));
  expect_distance(closest(point, Geometry::curve(cycloid, {1, 11})), 3, 1, false);
}

}  // namespace
}  // namespace rootbox::testing
