// The inner loop of dense Gaussian elimination, in the widest SIMD vectors that the processor has.
// The result does not depend on their width.
#pragma once

#include <cstddef>
#include <span>

namespace rootbox::solver {

/// The doubles in a 512-bit vector, the widest that `substitute` uses.
inline constexpr std::size_t kEliminationLanes = 8;

/// `count`, rounded up to a length of `form` that `substitute` accepts.
inline std::size_t padded_length(std::size_t count) {
  return (count + kEliminationLanes - 1) / kEliminationLanes * kEliminationLanes;
}

/// `lines` are linear forms, one after another, each as long as `form`. In each, the variable
/// `column` is replaced by `form`.
void substitute(std::span<double> lines, std::size_t column, std::span<const double> form);

}  // namespace rootbox::solver
