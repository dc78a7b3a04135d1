// Minimum-norm solutions, the rank and the dependent rows of a sparse matrix J, from the factor R
// in the QR factorization of its transpose (George and Heath, 1980; Heath, 1982). The results are
// heuristic: no proof relies on them.
#pragma once

#include <span>
#include <vector>

#include "algebra/matrix.hpp"
#include "algebra/structure.hpp"

namespace rootbox::solver {

class SparseQr {
 public:
  /// `rows` must outlive this object, and keep its sparsity pattern.
  SparseQr(const SparseLines<double>& rows, std::size_t column_count);

  /// Computes R from the rows' current values, so that R'R = JJ' + damping^2 I.
  void factor(double damping);
  /// Drops each row that is nearer than `tolerance` to the span of the rows kept, and returns the
  /// dropped rows.
  Indices drop_dependent_rows(double tolerance);
  /// The dropped `row`, and the kept rows of which it is a linear combination.
  [[nodiscard]] Indices circuit_of(Index row) const;
  [[nodiscard]] double least_pivot() const;

  /// Sets x to the minimum-norm solution of Jx = b, up to the damping and the dropped rows.
  void solve(std::span<const double> b, std::vector<double>& x);
  /// Projects x onto the null space of J.
  void project(std::vector<double>& x);

 private:
  /// The place of an entry of J in `rows_`.
  struct Source {
    Index row = 0;
    Index entry = 0;
  };

  void find_pattern();
  void rotate_in(Index first);
  void substitute_back(std::span<double> y, std::size_t end) const;
  [[nodiscard]] double pivot(std::size_t k) const { return factor_[k][0].value; }

  const SparseLines<double>& rows_;
  Indices order_;                             // The rows of J, in the order of elimination.
  Indices positions_;                         // The position of each row in `order_`.
  std::vector<std::vector<Source>> columns_;  // Non-empty ones, sorted by first position.
  std::size_t column_count_;
  SparseLines<double> factor_;  // Each row of R begins at the diagonal.
  std::vector<double> work_;
};

}  // namespace rootbox::solver
