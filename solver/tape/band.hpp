// Two parallel lines that hold the graph of a function over an interval.
#pragma once

#include "expression/function.hpp"

namespace rootbox::solver {

/// The claim that f(x) - slope * (x - origin) lies in `offset`.
struct Band {
  double slope = 0;
  Interval offset;
};

/// The band along the tangent at `touch`, with the origin 0. f is smooth on x, which is bounded.
Band tangent_band_of(const UnaryFunction& f, Interval x, double touch);

/// The band along the chord, or a level one if that is thinner. For a square it is the thinnest
/// there is: from the chord to the tangent in the middle. `values` holds f on x.
Band thin_band_of(const UnaryFunction& f, Interval x, Interval values, double origin);

}  // namespace rootbox::solver
