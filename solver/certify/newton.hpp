// Newton's method in floating point, which finds the approximate root that a certificate starts
// from.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>

#include "interval/rounding.hpp"

namespace rootbox::solver {

enum class NewtonState : std::uint8_t { moving, converged, failed };

/// Whether a step from the coordinate `at` is down to the `noise` of its residual, or to the last
/// digit. At a root whose coordinate is 0, each step gains 16 digits and the noise shrinks along
/// with it. The region's width puts a floor under the scale, so that the iteration ends.
inline bool is_rounding_error(double step, double noise, double at, double width_of_region) {
  return std::abs(step) <= noise + 2 * kRoundoff * (std::abs(at) + kRoundoff * width_of_region);
}

/// Iterates from `x`, clamped to `region`, and gives up after leaving the region twice in a row.
/// Failure proves nothing. `evaluate(x, step)` sets the step to subtract from x, and returns
/// `converged` once the residual at x is down to rounding error. On success the last evaluation was
/// at `x`.
template <class Point, class Box, class Evaluate>
bool polish(Point& x, const Box& region, Evaluate evaluate) {
  constexpr int kMostSteps = 12;  // Quadratic convergence needs about five.
  Point step = x;
  bool was_outside = false;
  for (int count = 0; count < kMostSteps; ++count) {
    const NewtonState state = evaluate(x, step);
    if (state != NewtonState::moving) return state == NewtonState::converged;
    bool outside = false;
    for (std::size_t i = 0; i < x.size(); ++i) {
      const double next = x[i] - step[i];
      if (std::isnan(next)) return false;
      x[i] = std::clamp(next, region[i].low, region[i].high);
      outside = outside || x[i] != next;
    }
    if (outside && was_outside) return false;
    was_outside = outside;
  }
  return false;
}

}  // namespace rootbox::solver
