// A random specimen of every class of curve and surface, and special parameters on it.
#pragma once

#include <Geom2d_Curve.hxx>
#include <Geom_Curve.hxx>
#include <Geom_Surface.hxx>
#include <cstdint>
#include <gp_Ax2.hxx>
#include <gp_Pnt2d.hxx>

#include "support/random.hpp"

namespace rootbox::testing {

enum class CurveClass : std::uint8_t {
  line,
  circle,
  ellipse,
  parabola,
  hyperbola,
  bezier,
  spline,
  rational_spline,
  periodic_spline,
  arc,
  offset,
  count
};
enum class SurfaceClass : std::uint8_t {
  plane,
  cylinder,
  cone,
  sphere,
  torus,
  bezier,
  spline,
  rational_spline,
  periodic_spline,
  revolution,
  extrusion,
  trimmed,
  offset,
  offset_sweep,
  count
};

gp_Pnt any_point(Random& random, double size = 3);
gp_Dir any_direction(Random& random);
gp_Ax2 any_frame(Random& random);

/// A planar one lies in z = 0.
Handle(Geom_Curve) any_curve(Random& random, CurveClass kind, bool planar = false);
Handle(Geom_Surface) any_surface(Random& random, SurfaceClass kind);

/// A parameter in the range. Half of the time it is an end, a seam, a knot or the middle of a
/// piece.
double any_parameter(Random& random, double first, double last);

}  // namespace rootbox::testing
