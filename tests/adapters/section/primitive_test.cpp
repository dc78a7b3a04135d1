// Sections of planes, quadrics and tori: their closed forms, and their agreement with splines.
#include <BRepAdaptor_Curve.hxx>
#include <Geom_ConicalSurface.hxx>
#include <Geom_CylindricalSurface.hxx>
#include <Geom_Plane.hxx>
#include <Geom_SphericalSurface.hxx>
#include <Geom_ToroidalSurface.hxx>
#include <algorithm>
#include <cmath>
#include <numbers>

#include "adapters/designed.hpp"
#include "adapters/section/sections.hpp"
#include "adapters/specimens.hpp"

namespace rootbox::testing {
namespace {

using std::numbers::pi;
using Surface = Handle(Geom_Surface);

Surface plane(const gp_Pnt& point, const gp_Dir& normal) { return new Geom_Plane(point, normal); }
Surface cylinder(const gp_Pnt& point, const gp_Dir& axis, double radius) {
  return new Geom_CylindricalSurface(gp_Ax3(point, axis), radius);
}
Surface sphere(const gp_Pnt& centre, double radius) {
  return new Geom_SphericalSurface(gp_Ax3(centre, gp::DZ()), radius);
}
// Its apex is at z = -3, which its face does not reach.
Surface cone() { return new Geom_ConicalSurface(gp_Ax3(), pi / 4, 3); }
Surface torus() { return new Geom_ToroidalSurface(gp_Ax3(), 2.5, 1.5); }

double perimeter(double a, double b) {
  return 4 * a * std::comp_ellint_2(std::sqrt(1 - b * b / (a * a)));
}

struct Known {
  std::string name;
  Surface a;
  Surface b;
  GeomAbs_CurveType type;
  std::optional<double> length = {};
  HitKind kind = HitKind::crossing;
};

std::vector<Known> known_sections() {
  const gp_Dir z = gp::DZ();
  const Surface pipe = cylinder({}, z, 2);
  const double root2 = std::numbers::sqrt2;
  return {{"planes", plane({}, z), plane({}, gp::DX()), GeomAbs_Line, 8},
          {"rulings", pipe, plane({1, 0, 0}, gp::DX()), GeomAbs_Line, 16},
          {"tangent-ruling", pipe, plane({0, 2, 0}, gp::DY()), GeomAbs_Line, 8, HitKind::touch},
          {"parallel-pipes", pipe, cylinder({1, 1, 0}, z, 2), GeomAbs_Line, 16},
          {"across-a-pipe", pipe, plane({0, 0, 1}, z), GeomAbs_Circle, 4 * pi},
          {"balls", sphere({}, 5), sphere({0, 6, 0}, 5), GeomAbs_Circle, 8 * pi},
          {"cap", sphere({}, 2.5), plane({0.5, 1, 1}, {1, 2, 2}), GeomAbs_Circle, 4 * pi},
          {"bead", pipe, sphere({}, 3), GeomAbs_Circle, 8 * pi},
          {"ball-in-a-pipe", pipe, sphere({}, 2), GeomAbs_Circle, 4 * pi, HitKind::touch},
          {"countersink", pipe, cone(), GeomAbs_Circle, 4 * pi},
          {"parallels", torus(), plane({0, 0, 1}, z), GeomAbs_Circle, 10 * pi},
          {"meridians", torus(), plane({}, {1, 1, 0}), GeomAbs_Circle, 6 * pi},
          {"mitre", pipe, plane({}, {0, 1, 1}), GeomAbs_Ellipse, perimeter(2 * root2, 2)},
          {"equal-pipes", pipe, cylinder({}, gp::DX(), 2), GeomAbs_Ellipse,
           2 * perimeter(2 * root2, 2)},
          {"cone-ellipse", cone(), plane({0, 0, -1}, {0, 1, 5}), GeomAbs_Ellipse},
          {"parabola", cone(), plane({}, {0, 1, 1}), GeomAbs_Parabola},
          {"hyperbola", cone(), plane({0, 2, 0}, gp::DY()), GeomAbs_Hyperbola}};
}

TEST(PrimitiveSection, LinesAndConicsComeOutAsSuch) {
  Random random(1);
  for (int round = 0; round < 3; ++round) {
    gp_Trsf motion;
    if (round > 0) motion.SetTransformation(gp_Ax3(any_frame(random)));
    const auto placed = [&](const Surface& surface) {
      return face_on(Surface::DownCast(surface->Transformed(motion)));
    };
    for (const Known& known : known_sections()) {
      const Trial trial(known.name + std::to_string(round), placed(known.a), placed(known.b));
      const Section result = trial.run();
      EXPECT_TRUE(is_sound(result));
      EXPECT_FALSE(result.curves.empty());
      if (known.length) {
        EXPECT_NEAR(length_of(result), *known.length, 1e-6) << summary_of(result);
      }
      for (const SectionCurve& curve : result.curves) {
        EXPECT_EQ(BRepAdaptor_Curve(curve.edge).GetType(), known.type);
        // Where two ellipses cross, the surfaces are tangent.
        if (known.name != "equal-pipes") {
          EXPECT_EQ(curve.kind, known.kind);
        }
      }
    }
  }
}

TEST(PrimitiveSection, EndlessOperandsGiveBoundedAndEndlessCurves) {
  const Geometry pipe(cylinder({}, gp::DZ(), 2));
  const Section far = section(pipe, Geometry(plane({0, 0, 1e4}, {0, 3, 4})));
  EXPECT_TRUE(is_closed(far));
  EXPECT_NEAR(length_of(far), perimeter(2.5, 2), 1e-6);

  const Section rulings = section(pipe, Geometry(plane({1, 0, 0}, gp::DX())));
  EXPECT_TRUE(rulings.complete);
  ASSERT_EQ(rulings.contours.size(), 2U);
  for (const Contour& contour : rulings.contours) {
    EXPECT_TRUE(std::isinf(contour.length));
    EXPECT_EQ(BRepAdaptor_Curve(rulings.curves[contour.curves[0]].edge).GetType(), GeomAbs_Line);
  }

  const Section apart = section(endless(gp_Pln()), Geometry(plane({0, 0, 1}, gp::DZ())));
  EXPECT_TRUE(apart.complete && apart.curves.empty() && apart.overlaps.empty());
  const Section same = section(endless(gp_Pln()), Geometry(plane({1, 2, 0}, -gp::DZ())));
  EXPECT_TRUE(same.complete && same.curves.empty() && same.overlaps.size() == 1);
}

// The largest distance from points of one section to the other.
double largest_gap(const Section& from, const Section& to) {
  double largest = 0;
  for (const LocationPair& pair : from.points)
    largest = std::max(largest, distance_to(to, pair.a.point));
  for (const SectionCurve& curve : from.curves) {
    const BRepAdaptor_Curve path(curve.edge);
    for (const double share : {0.0, 0.3, 0.6, 1.0}) {
      const double t = std::lerp(path.FirstParameter(), path.LastParameter(), share);
      largest = std::max(largest, distance_to(to, path.Value(t)));
    }
  }
  return largest;
}

TEST(PrimitiveSection, DesignedPositionsAgreeWithTheirSplineCopies) {
  // Tangent surfaces with radii up to 4 stay within 1e-6 of each other over this distance, and a
  // contact may be reported anywhere in it.
  constexpr double kContactWidth = 5e-3;
  Random random(2);
  int meetings = 0;
  for (int i = 0; i < 150; ++i) {
    Design design(random);
    const Surface a = design.surface();
    const Surface b = design.surface();
    const Trial trial(std::to_string(i), face_on(a), face_on(b));
    const Section exact = trial.run();
    const Section copy = Trial::run(Geometry(as_spline(a)), Geometry(as_spline(b)));
    EXPECT_TRUE(is_sound(exact));
    EXPECT_TRUE(is_sound(copy));
    if (!exact.complete || !copy.complete) continue;
    const std::string both = summary_of(exact) + " | as splines " + summary_of(copy);
    EXPECT_EQ(exact.overlaps.empty(), copy.overlaps.empty()) << both;
    EXPECT_LE(std::max(largest_gap(exact, copy), largest_gap(copy, exact)), kContactWidth) << both;
    EXPECT_NEAR(length_of(exact), length_of(copy), 10 * kContactWidth) << both;
    if (!exact.curves.empty()) ++meetings;
  }
  EXPECT_GT(meetings, 50);
}

}  // namespace
}  // namespace rootbox::testing
