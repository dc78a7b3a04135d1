#include "algebra/spectrum.hpp"

#include <Eigen/Eigenvalues>

namespace rootbox::solver {
namespace {

template <class Dense>
void decompose(const SmallMatrix<double>& matrix, Eigensystem& result) {
  const auto n = static_cast<Eigen::Index>(result.size);
  const auto at = [](Eigen::Index i) { return static_cast<std::size_t>(i); };
  Dense dense(n, n);
  for (Eigen::Index i = 0; i < n; ++i) {
    for (Eigen::Index j = 0; j < n; ++j) dense(i, j) = matrix[at(i)][at(j)];
  }
  if (!dense.allFinite()) dense.setZero();
  Eigen::SelfAdjointEigenSolver<Dense> solver;
  solver.computeDirect(dense);  // In closed form for a fixed size of 2 or 3; else iterative.
  for (Eigen::Index k = 0; k < n; ++k) {
    result.values[at(k)] = solver.eigenvalues()(k);
    for (Eigen::Index i = 0; i < n; ++i) result.vectors[at(k)][at(i)] = solver.eigenvectors()(i, k);
  }
}

}  // namespace

Eigensystem::Eigensystem(const SmallMatrix<double>& matrix, std::size_t count) : size(count) {
  constexpr int kMost = kMaxSmallDimension;
  if (size == 2) {
    decompose<Eigen::Matrix2d>(matrix, *this);
  } else if (size > 0) {
    decompose<Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, 0, kMost, kMost>>(matrix,
                                                                                      *this);
  }
}

}  // namespace rootbox::solver
