// Newton's method on a chain, in floating point. It is a heuristic that suggests minima and zeros
// of the gradient: a failure proves nothing.
#pragma once

#include <cstddef>

#include "distance/bounds/chain.hpp"

namespace rootbox::solver {

/// The Hessian at a sample, with each axis scaled to move its point at unit speed. For a pair, an
/// eigenvalue is about 1 minus the distance times a curvature.
struct ScaledHessian {
  ScaledHessian(const Chain& chain, const Sample& sample);

  /// Whether the measure is level along eigenvector k, to within rounding.
  [[nodiscard]] bool is_level(std::size_t k) const {
    return std::abs(eigensystem.values[k]) <= floor;
  }
  [[nodiscard]] std::size_t level_count() const;

  SmallVector<double> scales;  ///< The step in each parameter for a unit of motion.
  double floor;                ///< An eigenvalue up to this size counts as zero.
  Eigensystem eigensystem;
};

/// Walks downhill from the sample, within the chain's cells.
void descend(const Chain& chain, Sample& sample);

/// Removes from the sample's Hessian the part that comes only from the bend of a surface's
/// parameter lines. That part vanishes at a zero of the gradient, but near a pole it dominates even
/// very close to the zero.
void straighten(const Chain& chain, Sample& sample);

/// Moves the sample to a zero of the gradient, by the shortest steps, and at most `room` times a
/// side's width beyond the cells. False if no zero is found.
bool find_zero(const Chain& chain, Sample& sample, double room);

}  // namespace rootbox::solver
