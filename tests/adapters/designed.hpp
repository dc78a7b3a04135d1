// Primitives in designed positions: coaxial, parallel, tangent or coincident, exactly or nearly.
#pragma once

#include <Geom_Curve.hxx>
#include <Geom_Surface.hxx>
#include <gp_Ax2.hxx>
#include <gp_Trsf.hxx>

#include "support/random.hpp"

namespace rootbox::testing {

/// Origins and radii are small whole numbers, and axes are the coordinate axes. So any two things
/// of one design are often in a special position. The whole design is then moved in space.
class Design {
 public:
  explicit Design(Random& random);

  /// Half of the time exact, and otherwise off by anything from a rounding error to a visible gap.
  gp_Ax2 frame();
  /// A plane, a quadric or a torus, trimmed to bounded ranges.
  Handle(Geom_Surface) surface();
  /// A segment, an arc or a circle.
  Handle(Geom_Curve) curve();

 private:
  Random& random_;
  gp_Trsf motion_;
};

/// The same points as a rational spline, which as bare geometry has no closed forms.
Handle(Geom_Surface) as_spline(const Handle(Geom_Surface) & surface);
Handle(Geom_Curve) as_spline(const Handle(Geom_Curve) & curve);

}  // namespace rootbox::testing
