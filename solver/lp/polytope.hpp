// The feasible set of a linear program, and rigorous bounds over it from approximate dual
// multipliers (Neumaier and Shcherbina, "Safe bounds in linear and mixed-integer linear
// programming", 2004).
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "algebra/matrix.hpp"
#include "interval/interval.hpp"

namespace rootbox::solver {

/// A two-sided linear constraint: the sum of value * z[index] lies in `range`.
struct Slab {
  std::vector<Entry<double>> entries;
  Interval range;
};

/// The points z of a box that lie in every slab.
class Polytope {
 public:
  /// Becomes the cube [-1, 1]^columns, with no rows.
  void reset(std::size_t columns);

  /// Adds the constraint that the sum of value * z[index], plus some number in `offset`, lies in
  /// `range`. The row is scaled and its negligible entries are folded into its range, so that a
  /// simplex method can take it. A redundant row is left out.
  void add(std::span<const Entry<double>> entries, Interval offset, Interval range);
  /// The rows so far are always in the program. Later rows are lazy: they enter only once an
  /// optimum violates them.
  void end_eager_rows() { eager_count_ = row_count_; }

  [[nodiscard]] std::span<const Slab> rows() const { return std::span(rows_).first(row_count_); }
  [[nodiscard]] std::size_t eager_count() const { return std::min(eager_count_, row_count_); }
  [[nodiscard]] std::span<const Interval> box() const { return box_; }
  [[nodiscard]] Interval& side(std::size_t column) { return box_[column]; }
  /// Whether one row alone has proved the polytope empty.
  [[nodiscard]] bool has_infeasible_row() const { return has_infeasible_row_; }

  /// Encloses the objective c z over the polytope, for any multipliers y of the rows A, by c z = y
  /// (A z) + (c - y A) z. Optimal multipliers make one end tight.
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
