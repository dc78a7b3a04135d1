// Plants a crossing between each pair of classes. OCCT's evaluation is the judge of every hit.
#include <gtest/gtest.h>

#include <Geom2d_OffsetCurve.hxx>
#include <GeomAPI.hxx>
#include <Geom_OffsetCurve.hxx>
#include <algorithm>
#include <gp_Pln.hxx>

#include "adapters/specimens.hpp"
#include "rootbox/rootbox.hpp"

namespace rootbox::testing {
namespace {

constexpr int kTrials = 10;
constexpr double kLeastSine = 0.05;

struct Spot {
  gp_Pnt point;
  gp_Vec direction;  // A curve's tangent, or a surface's normal.
  bool is_free_end = false;
};

// GeomAPI::To2d crashes on an offset.
Handle(Geom2d_Curve) flattened(const Handle(Geom_Curve) & curve) {
  const auto offset = Handle(Geom_OffsetCurve)::DownCast(curve);
  if (offset.IsNull()) return GeomAPI::To2d(curve, gp_Pln());
  return new Geom2d_OffsetCurve(flattened(offset->BasisCurve()),
                                offset->Offset() * offset->Direction().Z());
}

bool is_end(double t, double first, double last) { return t == first || t == last; }

Spot any_spot(Random& random, const Geom_Curve& curve) {
  Spot spot;
  const double t = any_parameter(random, curve.FirstParameter(), curve.LastParameter());
  curve.D1(t, spot.point, spot.direction);
  spot.is_free_end = !curve.IsClosed() && !curve.IsPeriodic() &&
                     is_end(t, curve.FirstParameter(), curve.LastParameter());
  return spot;
}

Spot any_spot(Random& random, const Geom_Surface& surface) {
  std::array<double, 4> ends{};
  surface.Bounds(ends[0], ends[1], ends[2], ends[3]);
  const double u = any_parameter(random, ends[0], ends[1]);
  const double v = any_parameter(random, ends[2], ends[3]);
  Spot spot;
  gp_Vec along_v;
  surface.D1(u, v, spot.point, spot.direction, along_v);
  spot.direction.Cross(along_v);
  spot.is_free_end =
      (!surface.IsUClosed() && !surface.IsUPeriodic() && is_end(u, ends[0], ends[1])) ||
      (!surface.IsVClosed() && is_end(v, ends[2], ends[3]));
  return spot;
}

template <class Evaluate>
void expect_found_once(const Intersection& result, const Geom_Curve& a, const Spot& on_a,
                       const Spot& on_b, Evaluate on_b_at) {
  ASSERT_TRUE(result.complete);
  const auto is_planted = [&](const Hit& hit) { return hit.a.point.Distance(on_b.point) < 1e-6; };
  ASSERT_EQ(std::ranges::count_if(result.hits, is_planted), 1);
  const Hit& hit = *std::ranges::find_if(result.hits, is_planted);
  EXPECT_LT(hit.b.point.Distance(on_b.point), 1e-9);
  EXPECT_EQ(hit.kind, on_a.is_free_end || on_b.is_free_end ? HitKind::touch : HitKind::crossing);
  for (const Hit& any : result.hits) {
    const double allowed = 1e-7 * (1 + any.a.point.XYZ().Modulus());
    EXPECT_LT(a.Value(any.a.u).Distance(any.a.point), allowed);
    EXPECT_LT(on_b_at(any.b).Distance(any.a.point), 2 * allowed);
  }
  EXPECT_TRUE(std::ranges::is_sorted(result.hits, {}, [](const Hit& h) { return h.a.u; }));
}

class Planted : public ::testing::TestWithParam<int> {
 protected:
  template <class Class, class Check>
  void for_each_class(Check check) {
    for (int trial = 0; trial < kTrials * static_cast<int>(Class::count) && !HasFailure();
         ++trial) {
      SCOPED_TRACE(::testing::Message() << "class " << trial / kTrials << ", trial " << trial);
      check(static_cast<Class>(trial / kTrials));
    }
  }

  void cross_curves(CurveClass other, bool planar) {
    const Handle(Geom_Curve) a = any_curve(random, own, planar);
    const Handle(Geom_Curve) b = any_curve(random, other, planar);
    const Spot on_a = any_spot(random, *a);
    const Spot on_b = any_spot(random, *b);
    if (std::sin(on_a.direction.Angle(on_b.direction)) < kLeastSine) return;
    a->Translate(on_a.point, on_b.point);
    const auto operand = [&](const Handle(Geom_Curve) & curve) {
      return planar ? Geometry(flattened(curve)) : Geometry(curve);
    };
    expect_found_once(intersect(operand(a), operand(b)), *a, on_a, on_b,
                      [&](const Location& at) { return b->Value(at.u); });
  }

  CurveClass own = static_cast<CurveClass>(GetParam());
  Random random{static_cast<std::uint64_t>(GetParam())};
};

TEST_P(Planted, ACrossingOfPlanarCurvesIsFoundOnce) {
  for_each_class<CurveClass>([&](CurveClass other) { cross_curves(other, true); });
}

TEST_P(Planted, ACrossingOfCurvesInSpaceIsFoundOnce) {
  for_each_class<CurveClass>([&](CurveClass other) { cross_curves(other, false); });
}

TEST_P(Planted, ACrossingOfASurfaceIsFoundOnce) {
  for_each_class<SurfaceClass>([&](SurfaceClass other) {
    const Handle(Geom_Curve) a = any_curve(random, own);
    const Handle(Geom_Surface) b = any_surface(random, other);
    const Spot on_a = any_spot(random, *a);
    const Spot on_b = any_spot(random, *b);
    if (on_b.direction.Magnitude() < 1e-3) return;
    if (std::abs(std::cos(on_a.direction.Angle(on_b.direction))) < kLeastSine) return;
    a->Translate(on_a.point, on_b.point);
    expect_found_once(intersect(Geometry(a), Geometry(b)), *a, on_a, on_b,
                      [&](const Location& at) { return b->Value(at.u, at.v); });
  });
}

INSTANTIATE_TEST_SUITE_P(EachCurveClass, Planted,
                         ::testing::Range(0, static_cast<int>(CurveClass::count)));

}  // namespace
}  // namespace rootbox::testing
