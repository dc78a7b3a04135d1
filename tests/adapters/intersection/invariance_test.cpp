// The answer belongs to the geometry, and not to the way in which it is given.
#include <GeomConvert.hxx>
#include <Geom_BSplineCurve.hxx>
#include <Geom_BSplineSurface.hxx>
#include <Geom_RectangularTrimmedSurface.hxx>
#include <Geom_TrimmedCurve.hxx>
#include <algorithm>
#include <gp_Ax3.hxx>

#include "adapters/hits.hpp"
#include "adapters/specimens.hpp"

namespace rootbox::testing {
namespace {

using Curve = Handle(Geom_Curve);
using Surface = Handle(Geom_Surface);

template <class T>
opencascade::handle<T> copy_of(const opencascade::handle<T>& original) {
  return opencascade::handle<T>::DownCast(original->Copy());
}

Curve bounded(const Curve& curve) {
  return curve->LastParameter() < 1e9 ? curve : Curve(new Geom_TrimmedCurve(curve, -2, 2));
}

Surface bounded(const Surface& surface) {
  std::array<double, 4> e{};
  surface->Bounds(e[0], e[1], e[2], e[3]);
  if (e[1] < 1e9 && e[3] < 1e9) return surface;
  for (double& end : e) end = std::abs(end) < 1e9 ? end : std::copysign(2, end);
  return new Geom_RectangularTrimmedSurface(surface, e[0], e[1], e[2], e[3]);
}

// The same points in other representations. OCCT can only approximate an offset by a spline.
std::vector<Curve> representations_of(const Curve& curve, bool is_offset) {
  std::vector<Curve> representations{curve->Reversed()};
  if (is_offset) return representations;
  const Handle(Geom_BSplineCurve) spline = GeomConvert::CurveToBSplineCurve(curve);
  const Handle(Geom_BSplineCurve) refined = copy_of(spline);
  for (const double share : {0.2, 0.5, 0.61})
    refined->InsertKnot(std::lerp(spline->FirstParameter(), spline->LastParameter(), share));
  const Handle(Geom_BSplineCurve) raised = copy_of(spline);
  raised->IncreaseDegree(spline->Degree() + 2);
  for (const auto& representation : {spline, refined, raised})
    representations.emplace_back(representation);
  return representations;
}

std::vector<Surface> representations_of(const Surface& surface, SurfaceClass kind) {
  if (kind == SurfaceClass::offset || kind == SurfaceClass::offset_sweep)
    return {surface->UReversed()};
  std::vector<Surface> representations{surface->UReversed()};
  if (kind == SurfaceClass::revolution || kind == SurfaceClass::extrusion)
    return representations;  // OCCT can only approximate these by splines too.
  const Handle(Geom_BSplineSurface) spline = GeomConvert::SurfaceToBSplineSurface(surface);
  const Handle(Geom_BSplineSurface) refined = copy_of(spline);
  // OCCT changes the shape of a periodic surface that it refines.
  std::array<double, 4> e{};
  spline->Bounds(e[0], e[1], e[2], e[3]);
  refined->Segment(e[0], e[1], e[2], e[3]);
  refined->InsertUKnot(0.4 * spline->UKnot(1) + 0.6 * spline->UKnot(2), 1, 0);
  refined->IncreaseDegree(spline->UDegree() + 1, spline->VDegree() + 1);
  for (const auto& representation : {spline, refined}) representations.emplace_back(representation);
  return representations;
}

struct Answer {
  std::vector<gp_Pnt> hits;
  std::vector<gp_Pnt> touches;
  std::vector<gp_Pnt> ends;  // Of overlaps.
};

Answer answer_of(const Intersection& result, const gp_Trsf& back = {}) {
  EXPECT_TRUE(result.complete);
  Answer answer;
  for (const Hit& hit : result.hits) {
    answer.hits.push_back(hit.a.point.Transformed(back));
    if (hit.kind == kTouch) answer.touches.push_back(answer.hits.back());
  }
  for (const Overlap& overlap : result.overlaps) {
    for (const Hit& end : {overlap.from, overlap.to})
      answer.ends.push_back(end.a.point.Transformed(back));
  }
  return answer;
}

std::ptrdiff_t count_near(const std::vector<gp_Pnt>& points, const gp_Pnt& point, double within) {
  return std::ranges::count_if(
      points, [&](const gp_Pnt& other) { return other.Distance(point) <= within; });
}

bool are_alike(const std::vector<gp_Pnt>& a, const std::vector<gp_Pnt>& b, double within) {
  return a.size() == b.size() &&
         std::ranges::all_of(a, [&](const gp_Pnt& p) { return count_near(b, p, within) > 0; });
}

// A touch is placed to about the square root of the rounding error, or of an offset's.
constexpr double kTouchPrecision = 1e-4;
// Next to an inflection, a tangency and a crossing this far apart are one contact.
constexpr double kLongestContact = 0.02;

class Invariance : public ::testing::TestWithParam<int> {
 protected:
  template <class T>
  Answer expect_invariant(const Curve& a, const T& b, const std::vector<T>& representations_of_b) {
    const Intersection first = intersect(Geometry(a), Geometry(b));
    const Answer wanted = answer_of(first);
    const auto expect_same = [&](const char* change, const Intersection& result,
                                 const gp_Trsf& back = {}) {
      const Answer got = answer_of(result, back);
      EXPECT_TRUE(are_alike(got.hits, wanted.hits, kTouchPrecision) &&
                  are_alike(got.ends, wanted.ends, 1e-6))
          << change << ": " << failure_of(result).message()
          << "\nbefore: " << failure_of(first).message();
    };
    expect_same("swapped", intersect(Geometry(b), Geometry(a)));
    gp_Trsf motion;
    motion.SetDisplacement(gp_Ax3(), any_frame(random));
    const Curve moved_a = Curve::DownCast(a->Transformed(motion));
    expect_same("moved",
                intersect(Geometry(moved_a), Geometry(T::DownCast(b->Transformed(motion)))),
                motion.Inverted());
    for (const Curve& representation : representations_of(a, is_offset_a))
      expect_same("another a", intersect(Geometry(representation), Geometry(b)));
    for (const T& representation : representations_of_b)
      expect_same("another b", intersect(Geometry(a), Geometry(representation)));
    return wanted;
  }

  // Turns and moves `a` so that at some inner point it passes through `point` along `direction`.
  void aim(const Curve& a, const gp_Pnt& point, const gp_Vec& direction) {
    gp_Pnt own;
    gp_Vec tangent;
    a->D1(std::lerp(a->FirstParameter(), a->LastParameter(), random.whole(1, 7) / 8.0), own,
          tangent);
    const gp_Dir up =
        std::abs(tangent.Normalized().Z()) + std::abs(direction.Normalized().Z()) < 1e-12
            ? gp::DZ()
            : any_direction(random);
    gp_Trsf motion;
    motion.SetDisplacement(gp_Ax3(own, tangent, up), gp_Ax3(point, direction, up));
    a->Transform(motion);
  }

  CurveClass own_class = static_cast<CurveClass>(GetParam());
  bool is_offset_a = own_class == CurveClass::offset;
  Random random{static_cast<std::uint64_t>(GetParam() + 100)};
};

TEST_P(Invariance, APlantedTangencyOfTwoCurvesIsOneTouchInEveryRepresentation) {
  for (int other = GetParam() == 0 ? 1 : 0;
       other < static_cast<int>(CurveClass::count) && !HasFailure(); ++other) {
    SCOPED_TRACE(other);
    const bool planar = random.flip();
    const Curve a = bounded(any_curve(random, own_class, planar));
    const Curve b = bounded(any_curve(random, static_cast<CurveClass>(other), planar));
    gp_Pnt point;
    gp_Vec tangent;
    b->D1(std::lerp(b->FirstParameter(), b->LastParameter(), random.between(0.1, 0.9)), point,
          tangent);
    aim(a, point, tangent);
    const Answer answer = expect_invariant(
        a, b, representations_of(b, static_cast<CurveClass>(other) == CurveClass::offset));
    EXPECT_EQ(count_near(answer.touches, point, kLongestContact), 1);
  }
}

TEST_P(Invariance, APlantedTangencyWithASurfaceIsOneTouchInEveryRepresentation) {
  for (int other = GetParam() == 0 ? 1 : 0;
       other < static_cast<int>(SurfaceClass::count) && !HasFailure(); ++other) {
    SCOPED_TRACE(other);
    const Curve a = bounded(any_curve(random, own_class));
    const Surface b = bounded(any_surface(random, static_cast<SurfaceClass>(other)));
    std::array<double, 4> e{};
    b->Bounds(e[0], e[1], e[2], e[3]);
    gp_Pnt point;
    gp_Vec along_u;
    gp_Vec along_v;
    const double u = std::lerp(e[0], e[1], random.whole(1, 7) / 8.0);
    b->D1(u, std::lerp(e[2], e[3], random.between(0.1, 0.9)), point, along_u, along_v);
    aim(a, point, along_u.Normalized() + along_v.Normalized() * random.between(-1, 1));
    const Answer answer =
        expect_invariant(a, b, representations_of(b, static_cast<SurfaceClass>(other)));
    EXPECT_EQ(count_near(answer.touches, point, kLongestContact), 1);
  }
}

TEST_P(Invariance, APlantedSubCurveIsOneOverlapInEveryRepresentation) {
  for (int trial = 0; trial < 4 && !HasFailure(); ++trial) {
    const Curve whole = bounded(any_curve(random, own_class, trial % 2 == 0));
    const double from =
        std::lerp(whole->FirstParameter(), whole->LastParameter(), random.whole(0, 3) / 8.0);
    const double to =
        std::lerp(whole->FirstParameter(), whole->LastParameter(), random.between(0.5, 0.9));
    const Curve part = new Geom_TrimmedCurve(whole, from, to);
    const Intersection result = intersect(Geometry(part), Geometry(whole));
    EXPECT_TRUE(has_overlap(result, whole->Value(from), whole->Value(to)));
    // Where the whole crosses the part again, only the whole has a hit, so the roles are not
    // swapped.
    for (const Curve& a : representations_of(part, is_offset_a)) {
      for (const Curve& b : representations_of(whole, is_offset_a)) {
        EXPECT_TRUE(has_overlap(intersect(Geometry(a), Geometry(b)), a->Value(a->FirstParameter()),
                                a->Value(a->LastParameter())));
        const Intersection swapped = intersect(Geometry(b), Geometry(a));
        EXPECT_TRUE(are_alike(answer_of(swapped).ends, answer_of(result).ends, 1e-7))
            << failure_of(swapped).message() << "\nwanted: " << failure_of(result).message();
      }
    }
  }
}

INSTANTIATE_TEST_SUITE_P(EachCurveClass, Invariance,
                         ::testing::Range(0, static_cast<int>(CurveClass::count)));

TEST(Overlap, AParameterLineLiesInItsSurface) {
  Random random(15);
  for (int kind = 0; kind < static_cast<int>(SurfaceClass::offset); ++kind) {
    const Surface surface = bounded(any_surface(random, static_cast<SurfaceClass>(kind)));
    std::array<double, 4> e{};
    surface->Bounds(e[0], e[1], e[2], e[3]);
    for (const double share : {0.0, 0.37, 0.5}) {
      const Curve curve = surface->UIso(std::lerp(e[0], e[1], share));
      EXPECT_TRUE(has_overlap(intersect(Geometry(curve), Geometry(surface)),
                              curve->Value(curve->FirstParameter()),
                              curve->Value(curve->LastParameter())))
          << kind << ' ' << share;
    }
  }
}

}  // namespace
}  // namespace rootbox::testing
