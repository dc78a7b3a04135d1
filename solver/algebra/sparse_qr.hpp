// Shortest solutions, the rank and the dependent rows of a sparse matrix J, from the factor R of
// its transpose (George and Heath, 1980; Heath, 1982). It only guides: no proof trusts it.
#pragma once

#include <span>
#include <vector>

#include "algebra/matrix.hpp"
#include "algebra/structure.hpp"

namespace rootbox::solver {

class SparseQr {
 public:
  /// `rows` must outlive it, and keep its pattern.
  SparseQr(const SparseLines<double>& rows, std::size_t column_count);

  /// From the rows' current values, so that R'R = JJ' + damping^2 I.
  void factor(double damping);
  /// Leaves out each row that is nearer than `tolerance` to the span of those kept, and lists them.
  Indices drop_dependent_rows(double tolerance);
  /// A dropped row, and the kept rows of which it is a combination.
  [[nodiscard]] Indices circuit_of(Index row) const;
  [[nodiscard]] double least_pivot() const;

  /// Sets x to the shortest vector with Jx = b, up to the damping and the dropped rows.
  void solve(std::span<const double> b, std::vector<double>& x);
  /// Takes from x the part that J sees.
  void project(std::vector<double>& x);

 private:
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
  Indices positions_;                         // Its inverse.
  std::vector<std::vector<Source>> columns_;  // Those with entries, by their first position.
  std::size_t column_count_;
  SparseLines<double> factor_;  // Each row of R begins at the diagonal.
  std::vector<double> work_;
};

}  // namespace rootbox::solver
