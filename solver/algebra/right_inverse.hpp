// An approximate right inverse of a dense matrix, and a largest set of independent rows, by
// Gauss-Jordan elimination. Zeros are skipped, so a sparse matrix costs less.
#pragma once

#include <span>
#include <vector>

#include "algebra/structure.hpp"

namespace rootbox::solver {

class RightInverse {
 public:
  /// Starts with a matrix of zeros.
  void reset(std::size_t rows, std::size_t columns);
  /// Entries should be at most about 1.
  double& operator()(std::size_t i, std::size_t j) { return tableau_[i * (columns_ + rows_) + j]; }

  /// Returns the rows that have a pivot above `least_pivot`, sorted.
  Indices eliminate(double least_pivot);
  /// A row of the inverse, once all rows have a pivot. It is empty if its column has no pivot, and
  /// then counts as zero.
  [[nodiscard]] std::span<const double> row(std::size_t column) const;
  [[nodiscard]] double least_pivot() const { return least_pivot_; }
  /// The rough nanoseconds of the last elimination.
  [[nodiscard]] std::size_t work() const { return work_; }

 private:
  std::span<double> line(std::size_t i) {
    return std::span(tableau_).subspan(i * (columns_ + rows_), columns_ + rows_);
  }
  void pivot(Index row, Index column);

  std::size_t rows_ = 0;
  std::size_t columns_ = 0;
  std::vector<double> tableau_;  // Each row of the matrix, followed by that of the identity.
  Indices pivot_rows_;           // By column. `rows_` stands for none.
  double least_pivot_ = 1;
  std::size_t work_ = 0;
};

}  // namespace rootbox::solver
