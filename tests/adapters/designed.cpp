#include "adapters/designed.hpp"

#include <GeomConvert.hxx>
#include <Geom_BSplineCurve.hxx>
#include <Geom_BSplineSurface.hxx>
#include <Geom_Circle.hxx>
#include <Geom_ConicalSurface.hxx>
#include <Geom_CylindricalSurface.hxx>
#include <Geom_Line.hxx>
#include <Geom_Plane.hxx>
#include <Geom_RectangularTrimmedSurface.hxx>
#include <Geom_SphericalSurface.hxx>
#include <Geom_ToroidalSurface.hxx>
#include <Geom_TrimmedCurve.hxx>
#include <array>
#include <gp_Ax3.hxx>
#include <numbers>

#include "adapters/specimens.hpp"

namespace rootbox::testing {

using std::numbers::pi;

Design::Design(Random& random) : random_(random) {
  if (random.flip()) motion_.SetTransformation(gp_Ax3(any_frame(random)));
}

gp_Ax2 Design::frame() {
  const auto step = [&](int odds) {
    return random_.whole(1, odds) == 1 ? random_.whole(-3, 3) : 0;
  };
  const gp_XYZ origin{1.0 * step(2), 1.0 * step(3), 1.0 * step(1)};
  const std::array axes{gp::DZ(), gp::DZ(), gp::DZ(), gp::DX(), gp::DY()};
  gp_Ax2 frame(origin, axes.at(static_cast<std::size_t>(random_.whole(0, 4))));
  if (random_.flip()) frame.Rotate(frame.Axis(), random_.between(0, 2 * pi));
  if (random_.flip()) {
    // These keep clear of the tolerance, at which either answer is right.
    constexpr std::array kErrors{1e-13, 1e-10, 1e-4, 1e-2, 0.5};
    const double error = kErrors.at(static_cast<std::size_t>(random_.whole(0, 4)));
    frame.Translate(error * gp_Vec(any_direction(random_)));
    if (random_.flip()) frame.Rotate(gp_Ax1(origin, any_direction(random_)), error);
  }
  return frame.Transformed(motion_);
}

Handle(Geom_Surface) Design::surface() {
  const gp_Ax3 place(frame());
  const double radius = random_.whole(1, 3);
  const double turn = random_.flip() ? 2 * pi : random_.whole(1, 3) * pi / 2;
  const auto part = [](const Handle(Geom_Surface) & whole, double u, double low, double high) {
    return new Geom_RectangularTrimmedSurface(whole, 0, u, low, high);
  };
  switch (random_.whole(0, 4)) {
    case 0:
      return new Geom_RectangularTrimmedSurface(new Geom_Plane(place), -radius, 3, -2.0, radius);
    case 1:
      return part(new Geom_CylindricalSurface(place, radius), turn, -2, 2);
    case 2:
      return part(new Geom_ConicalSurface(place, random_.flip() ? pi / 4 : -pi / 4, radius), turn,
                  -1, 1);
    case 3:
      return part(new Geom_SphericalSurface(place, radius), turn, random_.flip() ? 0 : -pi / 2,
                  pi / 2);
    default:
      return part(new Geom_ToroidalSurface(place, radius + 1, 1), turn, 0,
                  random_.flip() ? 2 * pi : pi / 2);
  }
}

Handle(Geom_Curve) Design::curve() {
  const gp_Ax2 place = frame();
  if (random_.flip()) return new Geom_TrimmedCurve(new Geom_Line(place.Axis()), -4, 4);
  return new Geom_TrimmedCurve(new Geom_Circle(place, random_.whole(1, 3)), 0,
                               random_.whole(1, 4) * pi / 2);
}

Handle(Geom_Surface) as_spline(const Handle(Geom_Surface) & surface) {
  return GeomConvert::SurfaceToBSplineSurface(surface);
}

Handle(Geom_Curve) as_spline(const Handle(Geom_Curve) & curve) {
  return GeomConvert::CurveToBSplineCurve(curve);
}

}  // namespace rootbox::testing
