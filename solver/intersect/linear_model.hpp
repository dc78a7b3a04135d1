// Tangencies and near misses end here: in cells so small that a - b is linear to within a fraction
// of the tolerance, where the distance is a small least-squares problem.
#pragma once

#include <array>
#include <cstddef>

#include "intersect/subdivision.hpp"

namespace rootbox::solver {

/// The claim |F(s) - corner - sum of s[j] chords[j]| <= remainder for all s in the unit cube.
struct LinearModel {
  Vec3 corner;
  std::array<Vec3, 3> chords;
  std::size_t unknowns = 0;
  double remainder = 0;
};

struct Approach {
  std::array<double, 3> at{};
  Vec3 offset;  ///< The linear part's value at `at`.
};

/// The point of the unit cube at which the linear part is shortest, up to rounding.
Approach closest_approach(const LinearModel& model);

/// Shrinks `cell`, a part of the unit cube, keeping every s with |F(s)| <= tolerance. False: there
/// is none. `offset` is the closest approach's, the best direction in which to separate.
bool confine(const LinearModel& model, const Vec3& offset, double tolerance, Cell& cell);

}  // namespace rootbox::solver
