// The feasible set of a linear program, and what multipliers of its rows prove about it.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "algebra/matrix.hpp"
#include "interval/interval.hpp"

namespace rootbox::solver {

/// The claim that the sum of value * z[index] lies in `range`.
struct Slab {
  std::vector<Entry<double>> entries;
  Interval range;
};

/// The points z of a box that lie in every slab.
class Polytope {
 public:
  /// The cube [-1, 1]^columns.
  void reset(std::size_t columns);

  /// Adds the claim that the entries plus a number of `offset` lie in `range`. The row is scaled
  /// and its negligible entries are folded into its range, so that a simplex method can take it.
  void add(std::span<const Entry<double>> entries, Interval offset, Interval range);
  /// The rows so far are always in the program, and later ones only once they are violated.
  void end_eager_rows() { eager_count_ = row_count_; }

  [[nodiscard]] std::span<const Slab> rows() const { return std::span(rows_).first(row_count_); }
  [[nodiscard]] std::size_t eager_count() const { return std::min(eager_count_, row_count_); }
  [[nodiscard]] std::span<const Interval> box() const { return box_; }
  [[nodiscard]] Interval& side(std::size_t column) { return box_[column]; }
  /// Whether one row alone has proved it empty.
  [[nodiscard]] bool has_infeasible_row() const { return has_infeasible_row_; }

  /// Holds the objective all over the polytope, whatever the multipliers y of the rows A are:
  /// c z = y (A z) + (c - y A) z. Good multipliers make one end tight (Neumaier and Shcherbina).
  Interval bound(std::span<const Entry<double>> objective,
                 std::span<const Entry<double>> multipliers);

 private:
  std::vector<Slab> rows_;  // Those past `row_count_` are kept for their memory.
  std::size_t row_count_ = 0;
  std::size_t eager_count_ = 0;
  std::vector<Interval> box_;
  std::vector<Interval> residuals_;
  bool has_infeasible_row_ = false;
};

}  // namespace rootbox::solver
