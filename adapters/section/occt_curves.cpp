#include "section/occt_curves.hpp"

#include <Geom2d_BSplineCurve.hxx>
#include <Geom2d_Circle.hxx>
#include <Geom2d_Ellipse.hxx>
#include <Geom2d_Hyperbola.hxx>
#include <Geom2d_Line.hxx>
#include <Geom2d_Parabola.hxx>
#include <Geom_BSplineCurve.hxx>
#include <Geom_Circle.hxx>
#include <Geom_Ellipse.hxx>
#include <Geom_Hyperbola.hxx>
#include <Geom_Line.hxx>
#include <Geom_Parabola.hxx>
#include <algorithm>

namespace rootbox::adapters {
namespace {

using solver::Pole;
using solver::SectionConic;

// OCCT's two families of curves differ in their names.
struct InSpace {
  using Curve = Geom_Curve;
  using Line = Geom_Line;
  using Circle = Geom_Circle;
  using Ellipse = Geom_Ellipse;
  using Parabola = Geom_Parabola;
  using Hyperbola = Geom_Hyperbola;
  using Spline = Geom_BSplineCurve;
  using Point = gp_Pnt;

  static gp_Pnt point(const Vec3& p) { return {p.x, p.y, p.z}; }
  static gp_Dir direction(const Vec3& v) { return {v.x, v.y, v.z}; }
  static gp_Ax2 frame(const Vec3& origin, const Vec3& x, const Vec3& y) {
    return {point(origin), direction(cross(x, y)), direction(x)};
  }
};
struct InPlane {
  using Curve = Geom2d_Curve;
  using Line = Geom2d_Line;
  using Circle = Geom2d_Circle;
  using Ellipse = Geom2d_Ellipse;
  using Parabola = Geom2d_Parabola;
  using Hyperbola = Geom2d_Hyperbola;
  using Spline = Geom2d_BSplineCurve;
  using Point = gp_Pnt2d;

  static gp_Pnt2d point(const Vec3& p) { return {p.x, p.y}; }
  static gp_Dir2d direction(const Vec3& v) { return {v.x, v.y}; }
  static gp_Ax22d frame(const Vec3& origin, const Vec3& x, const Vec3& y) {
    return {point(origin), direction(x), direction(y)};
  }
};

template <class Family>
opencascade::handle<typename Family::Curve> conic_of(const SectionConic& conic) {
  using Kind = SectionConic::Kind;
  if (conic.kind == Kind::line)
    return new typename Family::Line(Family::point(conic.origin), Family::direction(conic.x));
  const double x = length(conic.x);
  const double y = length(conic.y);
  const auto frame = Family::frame(conic.origin, conic.x / x, conic.y / y);
  if (conic.kind == Kind::parabola) return new typename Family::Parabola(frame, 0.25 / x);
  if (conic.kind == Kind::hyperbola) return new typename Family::Hyperbola(frame, x, y);
  constexpr double kRounding = 1e-12;
  if (x - y <= kRounding * x) return new typename Family::Circle(frame, x);
  return new typename Family::Ellipse(frame, x, y);
}

// The homogeneous control points, relative to the origin of space, and raised to this degree.
std::vector<Pole> poles_of(const Patch& patch, std::size_t degree) {
  std::vector<Pole> poles;
  poles.reserve(degree + 1);
  for (const Pole& pole : patch.poles())
    poles.push_back(Pole::of(pole.weighted() + pole.weight() * patch.origin(), pole.weight()));
  while (poles.size() <= degree) {
    poles.push_back(poles.back());
    for (std::size_t i = poles.size() - 2; i > 0; --i)
      poles[i] = poles[i] + static_cast<double>(i) / static_cast<double>(poles.size() - 1) *
                                (poles[i - 1] - poles[i]);
  }
  return poles;
}

template <class Family>
opencascade::handle<typename Family::Curve> spline_of(std::span<const Piece> pieces, double limit) {
  std::size_t degree = 1;
  for (const Piece& piece : pieces) degree = std::max(degree, piece.patch.degrees()[0]);
  const int count = static_cast<int>(pieces.size()) + 1;
  NCollection_Array1<double> knots(1, count);
  NCollection_Array1<int> times(1, count);
  times.Init(static_cast<int>(degree) + 1);
  knots(1) = pieces[0].spans[0].range.low;
  std::vector<Pole> poles;
  for (int k = 1; k < count; ++k) {
    const Piece& piece = pieces[static_cast<std::size_t>(k) - 1];
    knots(k + 1) = piece.spans[0].range.high;
    std::vector<Pole> next = poles_of(piece.patch, degree);
    if (k > 1) {
      const double scale = poles.back().weight() / next[0].weight();
      for (Pole& pole : next) pole = scale * pole;
      // With the knot once less, the joint lies between its neighbours as the knot does.
      const Pole& before = poles[poles.size() - 2];
      const Pole joint =
          before + (knots(k) - knots(k - 1)) / (knots(k + 1) - knots(k - 1)) * (next[1] - before);
      const bool is_smooth =
          degree > 2 && length(joint.point() - next[0].point()) <= limit &&
          std::abs(joint.weight() / next[0].weight() - 1) < 64 * solver::kRoundoff;
      if (is_smooth) poles.pop_back();
      times(k) = static_cast<int>(degree) - (is_smooth ? 1 : 0);
    }
    poles.insert(poles.end(), next.begin() + (k > 1 ? 1 : 0), next.end());
  }
  NCollection_Array1<typename Family::Point> points(1, static_cast<int>(poles.size()));
  NCollection_Array1<double> weights(1, points.Length());
  for (int i = 1; i <= points.Length(); ++i) {
    points(i) = Family::point(poles[static_cast<std::size_t>(i) - 1].point());
    weights(i) = poles[static_cast<std::size_t>(i) - 1].weight();
  }
  return new typename Family::Spline(points, weights, knots, times, static_cast<int>(degree));
}

}  // namespace

Handle(Geom_Curve) curve_in_space(const SectionConic& conic) { return conic_of<InSpace>(conic); }
Handle(Geom2d_Curve) curve_in_plane(const SectionConic& conic) { return conic_of<InPlane>(conic); }

Handle(Geom_Curve) curve_in_space(std::span<const Piece> pieces, double limit) {
  return spline_of<InSpace>(pieces, limit);
}
Handle(Geom2d_Curve) curve_in_plane(std::span<const Piece> pieces, double limit) {
  return spline_of<InPlane>(pieces, limit);
}

}  // namespace rootbox::adapters
