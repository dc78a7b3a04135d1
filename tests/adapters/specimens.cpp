#include "adapters/specimens.hpp"

#include <Geom_BSplineCurve.hxx>
#include <Geom_BSplineSurface.hxx>
#include <Geom_BezierCurve.hxx>
#include <Geom_BezierSurface.hxx>
#include <Geom_Circle.hxx>
#include <Geom_ConicalSurface.hxx>
#include <Geom_CylindricalSurface.hxx>
#include <Geom_Ellipse.hxx>
#include <Geom_Hyperbola.hxx>
#include <Geom_Line.hxx>
#include <Geom_OffsetCurve.hxx>
#include <Geom_OffsetSurface.hxx>
#include <Geom_Parabola.hxx>
#include <Geom_Plane.hxx>
#include <Geom_RectangularTrimmedSurface.hxx>
#include <Geom_SphericalSurface.hxx>
#include <Geom_SurfaceOfLinearExtrusion.hxx>
#include <Geom_SurfaceOfRevolution.hxx>
#include <Geom_ToroidalSurface.hxx>
#include <Geom_TrimmedCurve.hxx>
#include <algorithm>

namespace rootbox::testing {
namespace {

// Four equal spans on [0, 1], so that `any_parameter` lands on the knots.
struct Knots {
  static constexpr int kSpans = 4;

  Knots(Random& random, bool is_periodic)
      : degree(random.whole(2, 4)),
        periodic(is_periodic),
        pole_count(kSpans + (periodic ? 0 : degree)) {
    for (int i = 0; i <= kSpans; ++i) {
      values(i + 1) = static_cast<double>(i) / kSpans;
      counts(i + 1) = i % kSpans == 0 && !periodic ? degree + 1 : 1;
    }
    if (periodic) degree = std::min(degree, 3);
  }

  int degree;
  bool periodic;
  int pole_count;
  NCollection_Array1<double> values{1, kSpans + 1};
  NCollection_Array1<int> counts{1, kSpans + 1};
};

Handle(Geom_Curve) any_spline(Random& random, CurveClass kind, bool planar) {
  const Knots knots(random, kind == CurveClass::periodic_spline);
  NCollection_Array1<gp_Pnt> poles(1, knots.pole_count);
  NCollection_Array1<double> weights(1, knots.pole_count);
  for (gp_Pnt& pole : poles) {
    pole = any_point(random);
    if (planar) pole.SetZ(0);
  }
  for (double& weight : weights) weight = kind == CurveClass::spline ? 1 : random.between(0.5, 2);
  if (kind == CurveClass::bezier) return new Geom_BezierCurve(poles, weights);
  return new Geom_BSplineCurve(poles, weights, knots.values, knots.counts, knots.degree,
                               knots.periodic);
}

// A wavy sheet, or a wavy tube if it is periodic.
Handle(Geom_Surface) any_sheet(Random& random, SurfaceClass kind) {
  const Knots u(random, kind == SurfaceClass::periodic_spline);
  const Knots v(random, false);
  NCollection_Array2<gp_Pnt> poles(1, u.pole_count, 1, v.pole_count);
  NCollection_Array2<double> weights(1, u.pole_count, 1, v.pole_count);
  for (int i = 1; i <= u.pole_count; ++i) {
    for (int j = 1; j <= v.pole_count; ++j) {
      const double angle = 2 * M_PI * i / u.pole_count;
      const gp_XYZ place = u.periodic ? gp_XYZ(3 * std::cos(angle), j, 3 * std::sin(angle))
                                      : gp_XYZ(i, j, random.between(-1, 1));
      poles(i, j) = place + any_point(random, 0.2).XYZ();
      weights(i, j) = kind == SurfaceClass::spline ? 1 : random.between(0.7, 1.4);
    }
  }
  if (kind == SurfaceClass::bezier) return new Geom_BezierSurface(poles, weights);
  return new Geom_BSplineSurface(poles, weights, u.values, v.values, u.counts, v.counts, u.degree,
                                 v.degree, u.periodic, false);
}

}  // namespace

gp_Pnt any_point(Random& random, double size) {
  return {random.between(-size, size), random.between(-size, size), random.between(-size, size)};
}

gp_Dir any_direction(Random& random) { return {any_point(random).XYZ()}; }

gp_Ax2 any_frame(Random& random) {
  return {any_point(random), any_direction(random), any_direction(random)};
}

Handle(Geom_Curve) any_curve(Random& random, CurveClass kind, bool planar) {
  gp_Ax2 frame = any_frame(random);
  if (planar)
    frame = {{frame.Location().X(), frame.Location().Y(), 0}, gp::DZ(), frame.XDirection()};
  const double size = random.between(1, 3);
  switch (kind) {
    case CurveClass::line:
      return new Geom_Line(frame.Location(), frame.XDirection());
    case CurveClass::circle:
      return new Geom_Circle(frame, size);
    case CurveClass::ellipse:
      return new Geom_Ellipse(frame, size, 0.7);
    case CurveClass::parabola:
      return new Geom_Parabola(frame, size);
    case CurveClass::hyperbola:
      return new Geom_Hyperbola(frame, size, 2);
    case CurveClass::arc:
      return new Geom_TrimmedCurve(new Geom_Circle(frame, size), 5, 8);
    case CurveClass::offset: {
      const Handle(Geom_Curve) base =
          random.flip() ? Handle(Geom_Curve)(new Geom_Ellipse(frame, size + 1, 1.5))
                        : new Geom_Parabola(frame, size);
      return new Geom_OffsetCurve(new Geom_OffsetCurve(base, 0.5, frame.Direction()), -0.2,
                                  frame.Direction());
    }
    default:
      return any_spline(random, kind, planar);
  }
}

Handle(Geom_Surface) any_surface(Random& random, SurfaceClass kind) {
  gp_Ax3 frame(any_frame(random));
  if (random.flip()) frame.YReverse();
  const double size = random.between(1, 3);
  switch (kind) {
    case SurfaceClass::plane:
      return new Geom_Plane(frame);
    case SurfaceClass::cylinder:
      return new Geom_CylindricalSurface(frame, size);
    case SurfaceClass::cone:
      return new Geom_ConicalSurface(frame, 0.3, size);
    case SurfaceClass::sphere:
      return new Geom_SphericalSurface(frame, size);
    case SurfaceClass::torus:
      return new Geom_ToroidalSurface(frame, size, 0.6);
    case SurfaceClass::revolution:
      return new Geom_SurfaceOfRevolution(any_curve(random, CurveClass::rational_spline),
                                          frame.Axis());
    case SurfaceClass::extrusion:
      return new Geom_SurfaceOfLinearExtrusion(any_curve(random, CurveClass::spline),
                                               frame.Direction());
    case SurfaceClass::trimmed:
      return new Geom_RectangularTrimmedSurface(new Geom_ToroidalSurface(frame, size, 0.6), 5.0,
                                                9.0, 1.0, 4.0);
    case SurfaceClass::offset:
      return new Geom_OffsetSurface(any_sheet(random, SurfaceClass::rational_spline), 0.05);
    case SurfaceClass::offset_sweep: {
      const Handle(Geom_Curve) profile = new Geom_OffsetCurve(
          new Geom_Ellipse(frame.Ax2(), size + 1, 1.5), 0.3, frame.Direction());
      return new Geom_OffsetSurface(new Geom_SurfaceOfLinearExtrusion(profile, frame.Direction()),
                                    0.2);
    }
    default:
      return any_sheet(random, kind);
  }
}

double any_parameter(Random& random, double first, double last) {
  const double share = random.flip() ? random.whole(0, 8) / 8.0 : random.between(0, 1);
  constexpr double kEndless = 1e9;  // An end beyond this is OCCT's "infinite", and is replaced.
  return std::lerp(first < -kEndless ? -2 : first, last > kEndless ? 2 : last, share);
}

}  // namespace rootbox::testing
