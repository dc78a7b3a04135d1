// The examples of Aizenshtein, Barton and Elber, "Global solutions of well-constrained
// transcendental systems using expression trees and a single solution test", on B-splines through
// points of their curves, and by their method of normal cones.
#include <GeomAPI_Interpolate.hxx>
#include <GeomAPI_PointsToBSplineSurface.hxx>
#include <Geom_BSplineCurve.hxx>
#include <Geom_BSplineSurface.hxx>
#include <TColgp_Array2OfPnt.hxx>
#include <cmath>
#include <functional>
#include <iostream>
#include <limits>
#include <numbers>
#include <rootbox/rootbox.hpp>

namespace {

using rootbox::Geometry;
using std::cos;
using std::sin;
constexpr double kPi = std::numbers::pi;
constexpr double kEndless = std::numeric_limits<double>::infinity();

Geometry spline(const std::function<gp_Pnt(double)>& point, double low, double high,
                int count = 100) {
  const bool is_closed = point(low).Distance(point(high)) < 1e-9;
  const Handle(TColgp_HArray1OfPnt) points =
      new TColgp_HArray1OfPnt(1, is_closed ? count : count + 1);
  for (int i = 0; i < points->Length(); ++i)
    points->SetValue(i + 1, point(std::lerp(low, high, 1.0 * i / count)));
  GeomAPI_Interpolate fit(points, is_closed, 1e-9);
  fit.Perform();
  return Geometry(fit.Curve());
}

Geometry polar(const std::function<double(double)>& radius, double low, double high) {
  return spline([&](double t) { return gp_Pnt(radius(t) * cos(t), radius(t) * sin(t), 0); }, low,
                high);
}

void print(const char* title, const rootbox::System& system) {
  rootbox::Options options;
  options.method = rootbox::Method::cones;
  const rootbox::Solution solution = solve(system, options);
  std::cout << title << ": " << solution.roots.size() << " roots in " << solution.stats.boxes
            << " boxes\n";
}

void cross(const char* title, const Geometry& a, const Geometry& b) {
  rootbox::System system;
  const auto p = a.at(system.unknown("t", -kEndless, kEndless));
  const auto q = b.at(system.unknown("s", -kEndless, kEndless));
  system.require(p[0] == q[0]);
  system.require(p[1] == q[1]);
  print(title, system);
}

void curve_and_surface() {
  constexpr int kSide = 24;
  TColgp_Array2OfPnt points(1, kSide + 1, 1, kSide + 1);
  for (int i = 0; i <= kSide; ++i) {
    for (int j = 0; j <= kSide; ++j) {
      const gp_XY at = gp_XY(i, j) / kSide;
      points(i + 1, j + 1) = {std::log1p(at.X()), std::log1p(at.Y()),
                              cos(2 * kPi * (at.X() + 1) * at.Y())};
    }
  }
  GeomAPI_PointsToBSplineSurface fit;
  fit.Interpolate(points, Approx_IsoParametric);
  rootbox::System system;
  for (const char* name : {"t", "u", "v"}) system.unknown(name, -kEndless, kEndless);
  define(system, "s", Geometry(fit.Surface()));
  // The paper prints exp(t), with which there is no root.
  define(system, "c",
         spline([](double t) { return gp_Pnt(std::exp(-t), std::exp(-2 * t), t / 2); }, 0, 1));
  system.require("c(t) = s(u, v)");
  print("Fig. 8, a curve and a surface", system);
}

// The conic x^2 + skew x y + y^2 = 1, moved to (x, y).
Geometry conic(double x, double y, double skew) {
  return spline(
      [=](double t) {
        const double radius = 1 / std::sqrt(1 + skew * cos(t) * sin(t));
        return gp_Pnt(x + radius * cos(t), y + radius * sin(t), 0);
      },
      0, 2 * kPi, 40);
}

// The second diagonal is the first, turned by a right angle about their common middle.
void square_on_conics() {
  rootbox::System system;
  std::vector<std::vector<rootbox::Expression>> v;
  for (const Geometry& curve : {conic(3, 0.4, 0), conic(3, 3, 1), conic(0, 3, -1), conic(0, 0, 1)})
    v.push_back(curve.at(system.unknown("t", -kEndless, kEndless)));
  system.require(v[0][0] + v[2][0] == v[1][0] + v[3][0]);
  system.require(v[0][1] + v[2][1] == v[1][1] + v[3][1]);
  system.require(v[1][0] - v[3][0] == v[2][1] - v[0][1]);
  system.require(v[1][1] - v[3][1] == v[0][0] - v[2][0]);
  print("Fig. 10, a square on four conics", system);
}

}  // namespace

int main() {
  cross("Fig. 5(a), a spiral and a parabola", polar([](double t) { return t / 5; }, 0, 6 * kPi),
        spline([](double s) { return gp_Pnt(s * s, s, 0); }, 0, std::sqrt(kPi)));
  const Geometry cycloid = spline(
      [](double s) {
        return gp_Pnt(10 * cos(s) + 2 * cos(10 * s), 10 * sin(s) + 2 * sin(10 * s), 0);
      },
      0, 2 * kPi, 400);
  cross("Fig. 5(e), nearly tangent", polar([](double) { return 8.01; }, 0, 2 * kPi), cycloid);
  cross("Fig. 6(a), a circle and a cycloid", polar([](double) { return 10; }, 0, 2 * kPi), cycloid);
  // They stop short of their closing corners. At the origin two branches are tangent, so that the
  // splines have no root there, or two.
  cross("Fig. 6(d), two cycloids",
        polar([](double t) { return sin(t / 5); }, -2.5 * kPi, 2.5 * kPi - 1e-3),
        polar([](double s) { return sin(3 * s); }, -kPi / 2, kPi / 2 - 1e-3));
  curve_and_surface();
  square_on_conics();
  std::vector<Geometry> mirrors;
  for (const double turn : {0.0, 2 * kPi / 3, 4 * kPi / 3})
    mirrors.push_back(
        spline([=](double t) { return gp_Pnt(5 + 0.4 * sin(3 * t), t, 0).Rotated(gp::OZ(), turn); },
               -1, 1, 12));
  std::cout << "Fig. 9, three mirrors: "
            << ray_traps(mirrors, rootbox::Method::cones, {}).traps.size() << " traps, and "
            << ray_traps(mirrors).traps.size() << " on the tuned path\n";
}
