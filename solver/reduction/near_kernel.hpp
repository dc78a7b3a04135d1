// The directions in which a Jacobian is nearly singular. They are approximate: no proof relies on
// their accuracy.
#pragma once

#include <optional>

#include "reduction/quadratic_system.hpp"

namespace rootbox::solver {

/// Each matrix has a row for each unknown, and a column for each nearly singular direction.
struct NearKernel {
  Matrix right;  ///< The products of x with these columns are the reduced coordinates.
  Matrix left;   ///< With these columns added, the Jacobian's range is the whole space.
  std::size_t dimension = 0;
};

/// The near kernel at the middle of a bounded box, which has a side for each factor. Nothing unless
/// a few singular values are much smaller than all others.
std::optional<NearKernel> near_kernel(const QuadraticSystem& system, const Box& factors);

}  // namespace rootbox::solver
