// All roots of a trigonometric polynomial of degree two, by bisection with Lipschitz bounds.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "interval/interval.hpp"

namespace rootbox::solver {

/// The sum over k = 1, 2 of cosines[k - 1] cos kt + sines[k - 1] sin kt.
struct TrigonometricPolynomial {
  std::array<double, 2> cosines{};
  std::array<double, 2> sines{};
  /// Of a value, its rounding included. A slope errs by twice as much.
  double error = 0;
};

/// An interval round each root of one turn. Empty unless all are proved to be simple.
std::optional<std::vector<Interval>> simple_roots(const TrigonometricPolynomial& f);

}  // namespace rootbox::solver
