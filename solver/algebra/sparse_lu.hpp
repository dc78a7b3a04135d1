// The LU factorization of a sparse square matrix, column by column with partial pivoting (Gilbert
// and Peierls, 1988). Eigen's SparseLU would do, but it cannot be interrupted, and takes seconds on
// a matrix that fills in.
#pragma once

#include <optional>

#include "algebra/matrix.hpp"
#include "algebra/structure.hpp"

namespace rootbox::solver {

/// The entries of a banded matrix's inverse decay into subnormal numbers, which are slow. Entries
/// below this size count as zero.
inline constexpr double kNegligibleInInverse = 1e-200;

class SparseLu {
 public:
  /// Nothing if the matrix with these columns is singular.
  static std::optional<SparseLu> of(std::span<const std::vector<Entry<double>>> columns);

  /// Solves A x = e, where e is the unit vector of `row`. So x is that column of the inverse.
  void solve_for_unit(std::size_t row, std::span<double> x);

 private:
  // One step of the elimination: a column of L and of U. Entries are indexed by the matrix's rows.
  struct Step {
    Index column = 0;
    Index row = 0;  // Of the pivot.
    double pivot = 0;
    std::vector<Entry<double>> lower;  // Divided by the pivot.
    std::vector<Entry<double>> upper;
  };

  /// Appends the step for one column. False if the column has no pivot.
  bool eliminate(Index column, std::span<const Entry<double>> entries);
  void substitute_forward();

  std::vector<Step> steps_;
  std::vector<bool> has_pivot_;  // By row.
  std::vector<double> work_;     // Zero between calls.
};

/// The position of each sparse row or column in an order of elimination that keeps the factors
/// sparse (COLAMD). The indices in `lines` are below `length`.
Indices fill_reducing_positions(std::span<const std::vector<Entry<double>>> lines,
                                std::size_t length);

}  // namespace rootbox::solver
