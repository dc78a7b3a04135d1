// No branch of a section is lost: planted loops and tangencies, and the crossings of curves.
#include <BRepAdaptor_Curve.hxx>
#include <BRepTools.hxx>
#include <BRep_Tool.hxx>
#include <GeomLProp_SLProps.hxx>
#include <Geom_SphericalSurface.hxx>
#include <Geom_ToroidalSurface.hxx>
#include <Geom_TrimmedCurve.hxx>
#include <algorithm>
#include <numbers>

#include "adapters/designed.hpp"
#include "adapters/section/sections.hpp"
#include "adapters/specimens.hpp"

namespace rootbox::testing {
namespace {

using std::numbers::pi;

constexpr int kClasses = static_cast<int>(SurfaceClass::count);

TopoDS_Face any_face(Random& random, int kind) {
  return face_on(any_surface(random, static_cast<SurfaceClass>(kind % kClasses)));
}

// A face with a point inside it, and a small ball that can touch it there.
class Seat {
 public:
  static constexpr double kRadius = 0.01;

  // Draws faces until the ball has room: the face is gently curved at the point, and does not come
  // back to it.
  Seat(Random& random, int kind) {
    do {
      face = any_face(random, kind);
    } while (!choose_point(random));
    const double u_share = 1 + kRadius * curvatures_[0];
    const double v_share = 1 + kRadius * curvatures_[1];
    axes_ = {1 / std::sqrt(u_share), 1 / std::sqrt(v_share)};
  }

  // Sunk this deep into the face. Its seam and poles point anywhere.
  [[nodiscard]] TopoDS_Face ball(Random& random, double depth, bool is_spline) const {
    const Handle(Geom_Surface) sphere =
        new Geom_SphericalSurface(gp_Ax3(centre(depth), any_direction(random)), kRadius);
    return face_on(is_spline ? as_spline(sphere) : sphere);
  }

  // The loop is nearly an ellipse, whose axes follow from the curvatures. This is Ramanujan's
  // formula for its perimeter.
  [[nodiscard]] double loop_length(double depth) const {
    const auto [a, b] = axes_;
    return std::sqrt(2 * kRadius * depth) * pi *
           (3 * (a + b) - std::sqrt((3 * a + b) * (a + 3 * b)));
  }

  TopoDS_Face face;
  gp_Pnt point;

 private:
  [[nodiscard]] gp_Pnt centre(double depth) const {
    return point.Translated((depth - kRadius) * gp_Vec(normal_));
  }

  bool choose_point(Random& random) {
    std::array<double, 4> ends{};
    BRepTools::UVBounds(face, ends[0], ends[1], ends[2], ends[3]);
    // Eighths of a range are often knots.
    const auto share = [&] {
      return random.flip() ? random.whole(1, 7) / 8.0 : random.between(0.1, 0.9);
    };
    const double u = std::lerp(ends[0], ends[1], share());
    const double v = std::lerp(ends[2], ends[3], share());
    GeomLProp_SLProps local(BRep_Tool::Surface(face), u, v, 2, 1e-9);
    if (!local.IsCurvatureDefined()) return false;
    point = local.Value();
    normal_ = local.Normal();
    curvatures_ = {local.MinCurvature(), local.MaxCurvature()};
    if (kRadius * std::max(-curvatures_[0], curvatures_[1]) > 0.05) return false;
    const Distance room = closest(Geometry(centre(-kRadius)), Geometry(face));
    return room.distance > 2 * kRadius - 1e-9;
  }

  gp_Dir normal_;
  std::array<double, 2> curvatures_{};
  std::array<double, 2> axes_{};
};

TEST(PlantedSection, ATinyLoopIsFoundOnce) {
  Random random(1);
  for (int i = 0; i < 4 * kClasses; ++i) {
    const Seat seat(random, i);
    const double depth = random.flip() ? 1e-5 : 1e-4;
    const Trial trial(std::to_string(i), seat.face, seat.ball(random, depth, random.flip()));
    const Section result = trial.run();
    EXPECT_TRUE(is_closed(result));
    EXPECT_TRUE(result.contours.size() == 1 && result.points.empty()) << summary_of(result);
    EXPECT_NEAR(length_of(result) / seat.loop_length(depth), 1, 0.02);
    EXPECT_TRUE(std::ranges::all_of(
        result.curves, [](const SectionCurve& curve) { return curve.kind == HitKind::crossing; }));
  }
}

TEST(PlantedSection, ATangencyIsOnePoint) {
  Random random(2);
  for (int i = 0; i < 4 * kClasses; ++i) {
    const Seat seat(random, i);
    const double depth = random.flip() ? 0 : -2e-8;
    const Trial trial(std::to_string(i), seat.face, seat.ball(random, depth, random.flip()));
    const Section result = trial.run();
    EXPECT_TRUE(is_sound(result));
    EXPECT_TRUE(result.curves.empty() && result.points.size() == 1) << summary_of(result);
    // The two are within 1e-6 of each other this far from the point.
    EXPECT_LT(distance_to(result, seat.point), std::sqrt(2e-6 * Seat::kRadius));
  }
}

TEST(PlantedSection, ANearMissIsEmpty) {
  Random random(3);
  for (int i = 0; i < 2 * kClasses; ++i) {
    const Seat seat(random, i);
    const Trial trial(std::to_string(i), seat.face, seat.ball(random, -1e-5, random.flip()));
    const Section result = trial.run();
    EXPECT_TRUE(result.complete && result.curves.empty() && result.points.empty())
        << summary_of(result);
  }
}

// These planes cut a cap off the ring. Most of the loops meet neither of its seams.
TEST(PlantedSection, ALoopThatMeetsNoEdgeIsFound) {
  const TopoDS_Face ring = face_on(new Geom_ToroidalSurface(gp_Ax3(), 4, 1));
  Random random(5);
  for (int i = 0; i < 20; ++i) {
    const double turn = random.between(0, 2 * pi);
    const gp_Dir normal(3 * std::cos(turn), 3 * std::sin(turn), random.flip() ? 4 : -4);
    const double top = 4 * 0.6 + 1;  // The ring's extent along the normal.
    const gp_Pln plane((top - random.between(0.01, 0.2)) * normal.XYZ(), normal);
    const Trial trial(std::to_string(i), ring, face_on(plane, 20));
    const Section result = trial.run();
    EXPECT_TRUE(is_closed(result));
    EXPECT_TRUE(result.contours.size() == 1 && result.points.empty()) << summary_of(result);
  }
}

// Where isoparametric lines of `a` cross `b`.
std::vector<gp_Pnt> crossings_of(const TopoDS_Face& a, const Geometry& b, Random& random) {
  constexpr int kLines = 12;
  const Handle(Geom_Surface) surface = BRep_Tool::Surface(a);
  std::array<double, 4> ends{};
  BRepTools::UVBounds(a, ends[0], ends[1], ends[2], ends[3]);
  std::vector<gp_Pnt> points;
  for (int i = 0; i < kLines; ++i) {
    const double share = (i + random.between(0.1, 0.9)) / kLines;
    const Handle(Geom_Curve) along_v =
        new Geom_TrimmedCurve(surface->UIso(std::lerp(ends[0], ends[1], share)), ends[2], ends[3]);
    const Handle(Geom_Curve) along_u =
        new Geom_TrimmedCurve(surface->VIso(std::lerp(ends[2], ends[3], share)), ends[0], ends[1]);
    for (const Handle(Geom_Curve) & line : {along_u, along_v}) {
      for (const Hit& hit : intersect(Geometry(line), b).hits) {
        if (hit.kind == HitKind::crossing) points.push_back(hit.a.point);
      }
    }
  }
  return points;
}

// The largest distance from the middle of a curve to the operand, in tolerances of its edge.
double largest_departure(const Section& result, const Geometry& operand) {
  double largest = 0;
  for (const SectionCurve& curve : result.curves) {
    const BRepAdaptor_Curve path(curve.edge);
    const Geometry middle(path.Value(std::lerp(path.FirstParameter(), path.LastParameter(), 0.43)));
    largest =
        std::max(largest, closest(middle, operand).distance / BRep_Tool::Tolerance(curve.edge));
  }
  return largest;
}

TEST(PlantedSection, EachCrossingOfAnIsoparametricLineLiesOnACurve) {
  // OCCT only approximates the isoparametric lines of an offset, so those are never the first.
  constexpr int kExactClasses = static_cast<int>(SurfaceClass::offset);
  Random random(4);
  std::size_t count = 0;
  for (int i = 0; i < 5 * kClasses; ++i) {
    const TopoDS_Face a = any_face(random, random.whole(0, kExactClasses - 1));
    const TopoDS_Face b = any_face(random, i);
    const Trial trial(std::to_string(i), a, b);
    const Section result = trial.run();
    EXPECT_TRUE(is_sound(result));
    EXPECT_LE(largest_departure(result, Geometry(a)), 1);
    EXPECT_LE(largest_departure(result, Geometry(b)), 1);
    double farthest = 0;
    for (const gp_Pnt& point : crossings_of(a, Geometry(b), random)) {
      farthest = std::max(farthest, distance_to(result, point));
      ++count;
    }
    EXPECT_LE(farthest, 1e-6) << summary_of(result);
  }
  EXPECT_GT(count, 200U);
}

}  // namespace
}  // namespace rootbox::testing
