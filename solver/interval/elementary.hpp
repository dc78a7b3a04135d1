// Elementary functions of intervals. Each result encloses f(x) for every x of the argument that
// lies in f's domain, and is empty when there is no such x.
//
// The enclosures assume that the C library errs by less than 4 units in the last place. The tests
// check them against MPFR.
#pragma once

#include "interval/interval.hpp"

namespace rootbox::solver {

Interval pow(Interval x, int exponent);
Interval sqrt(Interval x);
Interval exp(Interval x);
Interval log(Interval x);
Interval sin(Interval x);
Interval cos(Interval x);
/// The whole line when x may contain a pole.
Interval tan(Interval x);
Interval asin(Interval x);
Interval acos(Interval x);
Interval atan(Interval x);
Interval sinh(Interval x);
Interval cosh(Interval x);
Interval tanh(Interval x);
Interval asinh(Interval x);
Interval acosh(Interval x);
Interval atanh(Interval x);
/// In [-pi, pi], and defined everywhere but at the origin.
Interval atan2(Interval y, Interval x);

}  // namespace rootbox::solver
