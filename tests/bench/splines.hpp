// Random cubic splines, as the objects of OCCT and of SISL.
#pragma once

#include <Geom2d_Curve.hxx>
#include <Geom_Curve.hxx>
#include <Geom_Surface.hxx>
#include <memory>

#include "support/random.hpp"

struct SISLCurve;
struct SISLSurf;

namespace rootbox::testing {

struct Spline {
  Handle(Geom_Curve) curve;
  Handle(Geom2d_Curve) planar;  ///< Its projection onto z = 0.
  std::shared_ptr<SISLCurve> sisl;
};

struct Sheet {
  Handle(Geom_Surface) surface;
  std::shared_ptr<SISLSurf> sisl;
};

/// 12 poles over [1, 10]^2, with |z| <= height.
Spline spline(Random& random, double height);
/// A rational height field over [1, side]^2, with side^2 poles within 1.5 of z = lift.
Sheet sheet(Random& random, int side = 10, double lift = 0);

// How many answers SISL finds.
std::size_t sisl_crossings(const Spline& a, const Spline& b);
std::size_t sisl_crossings(const Spline& a, const Sheet& b);
std::size_t sisl_feet(const gp_Pnt& point, const Sheet& sheet);

}  // namespace rootbox::testing
