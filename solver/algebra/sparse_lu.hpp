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

/// A heuristic: a smaller matrix does not repay the ordering and the lists of a sparse LU.
inline constexpr std::size_t kLeastSparseSize = 80;

/// Whether a square matrix with these columns is large and sparse enough for SparseLu to pay.
bool suits_sparse_lu(std::span<const std::vector<Entry<double>>> columns);

/// Factors L and U of a matrix A. Their exact product C is regular and close to A.
class SparseLu {
 public:
  /// Nothing if the matrix with these columns is singular.
  static std::optional<SparseLu> of(std::span<const std::vector<Entry<double>>> columns);

  /// Solves A x = e, where e is the unit vector of `row`. So x is that column of the inverse.
  void solve_for_unit(std::size_t row, std::span<double> x);
  /// Solves A x = b approximately.
  std::vector<double> solve(std::span<const double> b);

  /// A proved upper bound on |C^-1| b for b >= 0, from the comparison matrices of the factors
  /// (Neumaier, "Interval Methods for Systems of Equations", 1990). It takes one pass over the
  /// factors. It is tight for an M-matrix, and may be exponentially loose for another.
  [[nodiscard]] std::vector<double> bound_solution(std::vector<double> b) const;
  /// Whether `bound_solution` loses little on this sparse right side.
  bool is_tight_on(std::span<const Entry<double>> b);
  /// Adds a proved upper bound on |C - A| r to `sum`, for r >= 0.
  void add_error(std::span<const double> r, std::span<double> sum) const;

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
  // Solves with the right side that `work_` holds.
  void substitute(std::span<double> x);

  static constexpr Index kNoStep = ~Index{0};

  std::vector<Step> steps_;
  Indices step_of_;               // By row: the step of which it is the pivot.
  std::vector<bool> is_reached_;  // By row; false between calls.
  std::vector<double> work_;      // Zero between calls.
};

/// The position of each sparse row or column in an order of elimination that keeps the factors
/// sparse (COLAMD). The indices in `lines` are below `length`.
Indices fill_reducing_positions(std::span<const std::vector<Entry<double>>> lines,
                                std::size_t length);

}  // namespace rootbox::solver
