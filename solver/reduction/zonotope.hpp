// Small linear systems whose right sides range over a zonotope. Each function narrows the box `s`
// of the unknowns, which lies in [-1, 1]^k, keeps every solution, and returns false if there is
// none.
#pragma once

#include <Eigen/Core>

#include "interval/box.hpp"

namespace rootbox::solver {

/// Holds middle ± radius, where `radius` was computed from non-negative numbers.
inline Interval round_about(double middle, double radius) {
  return std::isfinite(middle + radius) ? widened(middle, padded(radius)) : Interval::whole();
}

/// slopes . s + rest = 0.
bool solve_row(const Eigen::VectorXd& slopes, Interval rest, Box& s);

/// The k equations centre + generators (s, w) = 0, for some w with all entries in [-1, 1].
bool solve_zonotope(const Eigen::MatrixXd& generators, const Eigen::VectorXd& centre, Box& s);

}  // namespace rootbox::solver
