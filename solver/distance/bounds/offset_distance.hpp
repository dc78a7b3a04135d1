// Proves that an offset surface is nowhere closer to its base than the offset distance d.
//
// With D = S(p) - S(q) and n the normal at q, the squared distance from S(p) to the offset point at
// q is d^2 + |D|^2 - 2 d n.D. By Taylor's theorem, 2 n.D is a second fundamental form of p - q, and
// |D|^2 is a first one. So where d times the curvature stays below 1 on a region that holds both p
// and q, the distance is at least d. Other pairs of regions are kept apart by their boxes.
#pragma once

#include <span>

#include "bezier/jet.hpp"
#include "limits/budget.hpp"

namespace rootbox::solver {

/// A patch of a spline, and the ranges of the spline's parameters that it covers linearly.
struct SplinePatch {
  const Patch* patch = nullptr;
  Square ranges;
};

struct OffsetPair {
  /// They cover the whole base, whose first derivatives are continuous.
  std::span<const SplinePatch> patches;
  Parameters periods{};  ///< Zero for a parameter that is not periodic.
  Square on_base;
  Square on_offset;
  double distance = 0;  ///< Along the cross product of the derivatives.
};

/// True if no two points of these ranges are closer than the offset distance, and only those with
/// about the same parameters come within the tolerance of it.
bool keeps_offset_distance(const OffsetPair& pair, double tolerance, Budget& budget);

}  // namespace rootbox::solver
