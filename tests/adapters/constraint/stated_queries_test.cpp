// The tuned queries and the general solver, each held against the other.
#include <BRepPrimAPI_MakeCylinder.hxx>
#include <Geom_Circle.hxx>
#include <Geom_Ellipse.hxx>
#include <Geom_Plane.hxx>
#include <Geom_SphericalSurface.hxx>
#include <Geom_TrimmedCurve.hxx>
#include <algorithm>
#include <span>

#include "adapters/constraint/methods.hpp"
#include "adapters/hits.hpp"
#include "adapters/specimens.hpp"
#include "support/errors.hpp"

namespace rootbox::testing {
namespace {

constexpr double kEndless = std::numeric_limits<double>::infinity();
constexpr std::array kCurves{CurveClass::line, CurveClass::ellipse, CurveClass::bezier,
                             CurveClass::spline, CurveClass::periodic_spline};
constexpr std::array kSurfaces{SurfaceClass::sphere, SurfaceClass::torus, SurfaceClass::spline,
                               SurfaceClass::bezier};
// A rational patch of high degree takes the methods that bound each monomial a minute.
constexpr auto kSimpleSurfaces = std::span(kSurfaces).first<3>();

// A curve that is moved to pass through a point of the surface.
Geometry curve_through(Random& random, CurveClass kind, const Handle(Geom_Surface) & surface) {
  const Handle(Geom_Curve) curve = any_curve(random, kind);
  const gp_Pnt from = curve->Value(random.between(0, 1));
  const double u = random.between(0, 1);
  curve->Translate(from, surface->Value(u, random.between(0, 1)));
  return Geometry(curve);
}

void expect_same(const Intersection& stated, const Intersection& tuned) {
  std::vector<Expected> hits;
  for (const Hit& hit : tuned.hits) hits.push_back({hit.a.point, hit.kind});
  EXPECT_TRUE(has_hits(stated, hits, 1e-7));
}

void expect_same(const Extrema& stated, const Extrema& tuned) {
  EXPECT_TRUE(stated.complete);
  ASSERT_EQ(stated.extrema.size(), tuned.extrema.size());
  for (std::size_t i = 0; i < tuned.extrema.size(); ++i) {
    EXPECT_NEAR(stated.extrema[i].distance, tuned.extrema[i].distance, 1e-8);
    EXPECT_EQ(stated.extrema[i].kind, tuned.extrema[i].kind);
  }
}

// The user's own system shares no search and no classification with `intersect`.
TEST(StatedQueries, TheRootsOfAUsersSystemAreTheHitsOfIntersect) {
  Random random(1);
  std::size_t count = 0;
  for (const CurveClass curve_kind : kCurves) {
    for (const SurfaceClass surface_kind : kSurfaces) {
      const Handle(Geom_Surface) bare = any_surface(random, surface_kind);
      const Geometry curve = curve_through(random, curve_kind, bare);
      const Geometry surface(bare);
      System system;
      system.unknown("t", -kEndless, kEndless);
      system.unknown("u", -kEndless, kEndless);
      system.unknown("v", -kEndless, kEndless);
      define(system, "c", curve);
      define(system, "s", surface);
      system.require("c(t) = s(u, v)");
      std::vector<Expected> roots;
      for (const Root& root : solve(system).roots)
        roots.push_back({locations(system, root).at(0).point});
      EXPECT_TRUE(has_hits(intersect(curve, surface), roots));
      count += roots.size();
    }
  }
  EXPECT_GE(count, kCurves.size() * kSurfaces.size());
}

class ByEachMethod : public ::testing::TestWithParam<Method> {};
INSTANTIATE_TEST_SUITE_P(StatedQueries, ByEachMethod, ::testing::ValuesIn(kMethods), method_name);

TEST_P(ByEachMethod, CurvesMeetSurfacesAsOnTheTunedPath) {
  Random random(2);
  for (const CurveClass curve_kind : kCurves) {
    for (const SurfaceClass surface_kind : kSimpleSurfaces) {
      const Handle(Geom_Surface) bare = any_surface(random, surface_kind);
      const Geometry curve = curve_through(random, curve_kind, bare);
      const Geometry surface(bare);
      expect_same(intersect(curve, surface, GetParam(), {}), intersect(curve, surface));
    }
  }
}

TEST_P(ByEachMethod, CurvesMeetCurvesAsOnTheTunedPath) {
  Random random(3);
  for (const CurveClass kind : kCurves) {
    const Geometry a(any_curve(random, kind, true));
    const Geometry b(any_curve(random, CurveClass::rational_spline, true));
    expect_same(intersect(a, b, GetParam(), {}), intersect(a, b));
  }
}

TEST_P(ByEachMethod, KeepsTouchesOverlapsAndSupports) {
  const Geometry pin(BRepPrimAPI_MakeCylinder(2, 5).Shape());
  const auto stated = [&](const gp_Pnt& point, const gp_Dir& way) {
    return intersect(line(point, way), pin, GetParam(), {});
  };
  EXPECT_TRUE(has_hits(stated({0, 0, 1}, gp::DX()), {{{-2, 0, 1}, kCrossing, TopAbs_FACE},
                                                     {{2, 0, 1}, kCrossing, TopAbs_EDGE}}));
  EXPECT_TRUE(has_hits(stated({0, 2 + 5e-8, 1}, gp::DX()), {{{0, 2, 1}, kTouch}}, 1e-6));
  EXPECT_TRUE(has_overlap(stated({0, 2, 0}, gp::DZ()), {0, 2, 0}, {0, 2, 5}, 1e-6));
}

TEST_P(ByEachMethod, ExtremaAreThoseOfTheTunedPath) {
  Random random(4);
  const Geometry point(any_point(random));
  for (const CurveClass kind : kCurves) {
    const Geometry curve(any_curve(random, kind));
    expect_same(extrema(point, curve, GetParam(), {}), extrema(point, curve));
    const Geometry other(any_curve(random, CurveClass::circle));
    expect_same(extrema(curve, other, GetParam(), {}), extrema(curve, other));
  }
  for (const SurfaceClass kind : kSimpleSurfaces) {
    const Geometry surface(any_surface(random, kind));
    expect_same(extrema(point, surface, GetParam(), {}), extrema(point, surface));
  }
}

// The trap between three equal circles joins their points that are nearest to their common centre.
TEST_P(ByEachMethod, FindsTheTrapBetweenThreeArcs) {
  std::vector<Geometry> mirrors;
  for (const double turn : {0.0, 1.0, 2.0}) {
    const gp_Ax2 frame =
        gp_Ax2({3, 0, 0}, gp::DZ()).Rotated(gp::OZ(), turn * 2 * std::acos(-1) / 3);
    mirrors.emplace_back(
        Handle(Geom_Curve)(new Geom_TrimmedCurve(new Geom_Circle(frame, 1), 2.5, 3.6)));
  }
  const RayTraps result = ray_traps(mirrors, GetParam(), {});
  EXPECT_TRUE(result.complete);
  ASSERT_EQ(result.traps.size(), 1U);
  EXPECT_NEAR(result.traps[0].length, 6 * std::sqrt(3), 1e-9);
}

TEST_P(ByEachMethod, FindsTheAxesOfAnEllipseAsItsTraps) {
  const Geometry ellipse(Handle(Geom_Curve)(new Geom_Ellipse(gp::XOY(), 5, 3)));
  const RayTraps result = ray_traps({ellipse, ellipse}, GetParam(), {});
  ASSERT_EQ(result.traps.size(), 2U);
  EXPECT_NEAR(result.traps[0].length, 12, 1e-9);
  EXPECT_NEAR(result.traps[1].length, 20, 1e-9);
}

TEST(StatedQueries, ALimitLeavesTheResultIncomplete) {
  const Geometry ball(Handle(Geom_Surface)(new Geom_SphericalSurface(gp::XOY(), 2)));
  Options options;
  options.cancelled = [] { return true; };
  EXPECT_FALSE(intersect(line({0, 1, 0}, gp::DX()), ball, Method::cones, options).complete);
  EXPECT_FALSE(extrema(Geometry(gp_Pnt(1, 2, 3)), ball, Method::cones, options).complete);
}

TEST(StatedQueries, WhatAMethodCannotTakeIsNamed) {
  const Geometry plane(Handle(Geom_Surface)(new Geom_Plane(gp::XOY())));
  EXPECT_THAT([&] { intersect(line({0, 1, 0}, gp::DZ()), plane, Method::cones, {}); },
              fails_with("both are endless"));
  const Geometry wave = Geometry::curve("t, exp(t) - 2, 1 - t", {0, 2});
  EXPECT_THAT([&] { intersect(wave, plane, Method::hyperplane, {}); }, fails_with("polynomial"));
}

}  // namespace
}  // namespace rootbox::testing
