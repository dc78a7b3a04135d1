// A spline and its own offset are the offset distance apart, unless the offset turns back or comes
// near another part of the spline.
#include <gtest/gtest.h>

#include <BRepBuilderAPI_MakeFace.hxx>
#include <Geom_BSplineSurface.hxx>
#include <Geom_OffsetSurface.hxx>
#include <Geom_RectangularTrimmedSurface.hxx>
#include <NCollection_Array1.hxx>
#include <NCollection_Array2.hxx>
#include <TopoDS_Face.hxx>
#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <numbers>
#include <vector>

#include "rootbox/rootbox.hpp"
#include "support/random.hpp"

namespace rootbox::testing {
namespace {

// A uniform cubic in u, and a quadratic with two spans in v.
Handle(Geom_Surface)
    spline(int count, bool is_periodic, const std::function<gp_Pnt(int, int)>& pole) {
  NCollection_Array2<gp_Pnt> poles(1, count, 1, 4);
  for (int i = 0; i < count; ++i) {
    for (int j = 0; j < 4; ++j) poles(i + 1, j + 1) = pole(i, j);
  }
  struct Knots {
    Knots(int size, int at_ends) : values(1, size), multiplicities(1, size) {
      for (int k = 1; k <= size; ++k) {
        values(k) = k - 1;
        multiplicities(k) = k == 1 || k == size ? at_ends : 1;
      }
    }
    NCollection_Array1<double> values;
    NCollection_Array1<int> multiplicities;
  };
  const Knots u(is_periodic ? count + 1 : count - 2, is_periodic ? 1 : 4);
  const Knots v(3, 3);
  return new Geom_BSplineSurface(poles, u.values, v.values, u.multiplicities, v.multiplicities, 3,
                                 2, is_periodic, false);
}

Handle(Geom_Surface) wavy_sheet(Random& random) {
  return spline(6, false,
                [&](int i, int j) { return gp_Pnt(5 * i, 6 * j, random.between(-1, 1)); });
}

Handle(Geom_Surface) offset_of(const Handle(Geom_Surface) & base, double distance) {
  return new Geom_OffsetSurface(base, distance);
}

Handle(Geom_Surface) trimmed(const Handle(Geom_Surface) & surface, double from, double to) {
  return new Geom_RectangularTrimmedSurface(surface, from, to, 0.2, 1.7);
}

Distance closest_within(double seconds, const Handle(Geom_Surface) & a,
                        const Handle(Geom_Surface) & b) {
  Options options;
  options.time_limit = seconds;
  Distance found = closest(Geometry(a), Geometry(b), options);
  for (const auto& [on_a, on_b] : found.pairs) {
    EXPECT_LT(a->Value(on_a.u, on_a.v).Distance(on_a.point), 1e-8);
    EXPECT_LT(b->Value(on_b.u, on_b.v).Distance(on_b.point), 1e-8);
  }
  return found;
}

void expect_wall(const Handle(Geom_Surface) & a, const Handle(Geom_Surface) & b, double thickness) {
  for (const Distance& found : {closest_within(20, a, b), closest_within(20, b, a)}) {
    EXPECT_TRUE(found.complete && found.continuum);
    EXPECT_EQ(found.pairs.size(), 1);
    EXPECT_NEAR(found.distance, thickness, 1e-9);
    EXPECT_LE(found.lower_bound, thickness);
  }
}

TEST(OffsetWall, ASheetOfManySpansKeepsItsDistanceOnBothSides) {
  Random random(1);
  for (const double distance : {0.5, -0.5, 1e-3, -0.05}) {
    const Handle(Geom_Surface) sheet = wavy_sheet(random);
    expect_wall(sheet, offset_of(sheet, distance), std::abs(distance));
  }
}

TEST(OffsetWall, APeriodicTubeKeepsItsDistanceAcrossItsSeam) {
  Random random(2);
  const Handle(Geom_Surface) tube = spline(8, true, [&](int i, int j) {
    const double radius = random.between(9.5, 10.5);
    const double angle = i * std::numbers::pi / 4;
    return gp_Pnt(radius * std::cos(angle), radius * std::sin(angle), 5 * j);
  });
  for (const double distance : {0.4, -0.4}) expect_wall(tube, offset_of(tube, distance), 0.4);
}

TEST(OffsetWall, TrimmedPartsKeepItOnlyIfTheyFaceEachOther) {
  Random random(3);
  const Handle(Geom_Surface) sheet = wavy_sheet(random);
  const Handle(Geom_Surface) offset = offset_of(sheet, 0.5);
  expect_wall(trimmed(sheet, 0.1, 1.6), trimmed(offset, 1.2, 2.9), 0.5);
  EXPECT_GT(closest_within(20, trimmed(sheet, 0.1, 1), trimmed(offset, 2, 2.9)).lower_bound, 2);
}

// The edges of the offset face are approximations, which may be a little closer. No closed form
// bounds an edge, so the search may not finish.
TEST(OffsetWall, FacesKeepItToWithinTheToleranceOfTheirEdges) {
  Random random(4);
  const Handle(Geom_Surface) sheet = wavy_sheet(random);
  const auto face = [](const Handle(Geom_Surface) & surface, double inset) {
    return Geometry(
        BRepBuilderAPI_MakeFace(surface, inset, 3 - inset, inset, 2 - inset, 1e-7).Face());
  };
  Options options;
  options.time_limit = 1;
  const Distance found = closest(face(sheet, 0.7), face(offset_of(sheet, -0.5), 0.2), options);
  EXPECT_LE(found.lower_bound, 0.5);
  EXPECT_NEAR(found.distance, 0.5, 1e-5);
}

// The least distance between two grids of OCCT's own points.
double sampled_distance(const Handle(Geom_Surface) & a, const Handle(Geom_Surface) & b,
                        double end) {
  constexpr int kSteps = 200;
  double least = a->Value(0, 1).Distance(b->Value(0, 1));
  for (int i = 0; i <= kSteps; ++i) {
    const gp_Pnt point = b->Value(end * i / kSteps, 1);
    for (int j = 0; j <= kSteps; ++j)
      least = std::min(least, point.Distance(a->Value(end * j / kSteps, 1)));
  }
  return least;
}

void expect_closer_than_the_offset(const std::vector<std::array<double, 2>>& profile,
                                   double distance) {
  const int count = static_cast<int>(profile.size());
  const Handle(Geom_Surface) base = spline(count, false, [&](int i, int j) {
    const auto [x, y] = profile[static_cast<std::size_t>(i)];
    return gp_Pnt(x, y, j);
  });
  const Handle(Geom_Surface) offset = offset_of(base, distance);
  const double sampled = sampled_distance(base, offset, count - 3);
  ASSERT_LT(sampled, 0.95 * std::abs(distance));
  const Distance found = closest_within(0.3, base, offset);
  EXPECT_LE(found.lower_bound, sampled);
  EXPECT_TRUE(!found.complete || found.distance <= sampled + 1e-7);
}

TEST(OffsetWall, AnOffsetBeyondTheRadiusOfCurvatureComesCloser) {
  expect_closer_than_the_offset({{-4, 6}, {-1, 0}, {1, 0}, {4, 6}}, -3.5);
}

// The bend's radius is far above the offset, but the two ends are 1.5 apart.
TEST(OffsetWall, TheFarSideOfAHorseshoeIsCloser) {
  expect_closer_than_the_offset(
      {{-0.75, 30}, {-0.75, 20}, {-10, 8}, {-8, -6}, {8, -6}, {10, 8}, {0.75, 20}, {0.75, 30}}, -1);
}

}  // namespace
}  // namespace rootbox::testing
