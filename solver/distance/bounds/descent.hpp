// Newton's method on a chain, in floating point. It only suggests places: its failure proves
// nothing.
#pragma once

#include <cstddef>

#include "distance/bounds/chain.hpp"

namespace rootbox::solver {

/// The Hessian at a sample, with each axis scaled to move its point at unit speed. For a pair, an
/// eigenvalue is about 1 less the distance times a curvature.
struct ScaledHessian {
  ScaledHessian(const Chain& chain, const Sample& sample);

  /// Whether the measure is level along eigenvector k, as far as rounding lets it be told.
  [[nodiscard]] bool is_level(std::size_t k) const {
    return std::abs(eigensystem.values[k]) <= floor;
  }
  [[nodiscard]] std::size_t level_count() const;

  SmallVector<double> scales;  ///< The step in each parameter for a unit of motion.
  double floor;
  Eigensystem eigensystem;
};

/// Walks downhill from the sample, within the chain's cells.
void descend(const Chain& chain, Sample& sample);

/// Takes out of the sample's Hessian the part that only comes from the bend of a surface's
/// parameter lines. That part is zero where the gradient is, but near a pole it rules close beside.
void straighten(const Chain& chain, Sample& sample);

/// Moves the sample to a zero of the gradient, by the shortest steps, and at most `room` times a
/// side's width beyond the cells. False if it finds none.
bool find_zero(const Chain& chain, Sample& sample, double room);

}  // namespace rootbox::solver
