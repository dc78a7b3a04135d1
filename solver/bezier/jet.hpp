// A patch's point with its first and second derivatives.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>

#include "bezier/patch.hpp"
#include "polynomial/bernstein.hpp"

namespace rootbox::solver {

using Parameters = std::array<double, 2>;

/// A part of a patch's unit square. A side of no width is held fixed.
using Square = std::array<Interval, 2>;

inline Square whole_square(const Patch& patch) {
  return {Interval(0, patch.degrees()[0] > 0 ? 1 : 0), Interval(0, patch.degrees()[1] > 0 ? 1 : 0)};
}
inline Parameters middle(const Square& cell) { return {cell[0].middle(), cell[1].middle()}; }

/// The point at these shares of a cell's sides.
inline Parameters point_of(const Square& cell, const Parameters& shares) {
  return {std::lerp(cell[0].low, cell[0].high, shares[0]),
          std::lerp(cell[1].low, cell[1].high, shares[1])};
}

template <class T>
struct SecondJet {
  T point;
  std::array<T, 2> first;
  std::array<T, 3> second;  ///< The derivative along axes j and k is at j + k.
};

/// Bounds the rounding of a first derivative at a point, and the patch's own error in it.
///
/// The derivative is (N' - P w') / w. With n the degree and r the ratio of the weights, the errors
/// of N' and w' make 2n point errors, that of P makes nr, and that of w makes 3nr.
inline double slope_error(const Patch& patch) {
  Interval weights = Interval::empty();
  for (const Pole& pole : patch.poles()) weights = hull(weights, pole.weight());
  const auto degree = static_cast<double>(std::max(patch.degrees()[0], patch.degrees()[1]));
  return padded(8 * degree * patch.point_error() * weights.high / weights.low);
}

}  // namespace rootbox::solver
