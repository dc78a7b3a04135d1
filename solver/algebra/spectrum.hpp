// Eigenvalues and eigenvectors of small symmetric matrices. They are approximate: no proof relies
// on their accuracy.
#pragma once

#include <array>
#include <cstddef>

namespace rootbox::solver {

/// The largest dimension. A fixed capacity keeps the vectors and matrices on the stack.
inline constexpr std::size_t kMaxSmallDimension = 16;

/// A vector of a lower dimension uses the first entries, and leaves the others unset.
template <class T>
using SmallVector = std::array<T, kMaxSmallDimension>;
template <class T>
using SmallMatrix = SmallVector<SmallVector<T>>;

struct Eigensystem {
  /// Decomposes the first `count` rows and columns. A matrix that is not finite counts as zero.
  Eigensystem(const SmallMatrix<double>& matrix, std::size_t count);

  /// The dot product of eigenvector k and x.
  [[nodiscard]] double component(std::size_t k, const SmallVector<double>& x) const {
    double sum = 0;
    for (std::size_t i = 0; i < size; ++i) sum += vectors[k][i] * x[i];
    return sum;
  }

  std::size_t size;
  SmallVector<double> values;   ///< In ascending order.
  SmallMatrix<double> vectors;  ///< One in each row, of length 1.
};

}  // namespace rootbox::solver
