// The closest approach of two patches in a cell so small that F = a - b is linear to within a share
// of the tolerance: a least-squares problem with bounds. It decides tangencies and near misses.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>

#include "intersect/patch_hit.hpp"

namespace rootbox::solver {

/// The claim |F(s) - corner - sum of s[j] chords[j]| <= remainder for all s in the unit cube.
struct LinearModel {
  Vec3 corner;
  std::array<Vec3, 3> chords;
  std::size_t unknowns = 0;
  double remainder = 0;
};

/// All positions s in a cell with N unknowns.
template <std::size_t N>
Cell unit_cube() {
  Cell cube;
  std::fill_n(cube.begin(), N, Interval(0, 1));
  return cube;
}

/// Holds the parameters at the positions `part`, from 0 to 1, along one side of a cell.
inline Interval parameters_of(Interval side, Interval part) {
  constexpr double kMargin = 4 * kRoundoff;  // Three roundings of numbers up to 1.
  return {std::max(side.low, side.low + part.low * side.width() - kMargin),
          std::min(side.high, side.low + part.high * side.width() + kMargin)};
}

struct Approach {
  std::array<double, 3> at{};
  Vec3 offset;  ///< The linear part's value at `at`.
};

/// The point of the unit cube at which the linear part is shortest, up to rounding.
Approach closest_approach(const LinearModel& model);

/// Shrinks `cell`, a part of the unit cube, keeping every s with |F(s)| <= tolerance. False: there
/// is none. `offset` is tried first as a separating direction; the closest approach's is the best.
bool confine(const LinearModel& model, const Vec3& offset, double tolerance, Cell& cell);

}  // namespace rootbox::solver
