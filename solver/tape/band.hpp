// Linear enclosures of a function of one variable: two parallel lines between which its graph lies
// over an interval.
#pragma once

#include "expression/function.hpp"

namespace rootbox::solver {

/// On the interval, f(x) - slope * (x - origin) lies in `offset`.
struct Band {
  double slope = 0;
  Interval offset;
};

/// The band parallel to the tangent at `touch`, with the origin 0. x must be bounded, and f smooth
/// on x.
Band tangent_band_of(const UnaryFunction& f, Interval x, double touch);

/// The band parallel to the chord, or a horizontal band if that is thinner. For a square, the
/// result is the thinnest possible: from the chord to the tangent at the midpoint. `values`
/// encloses f on x.
Band thin_band_of(const UnaryFunction& f, Interval x, Interval values, double origin);

}  // namespace rootbox::solver
