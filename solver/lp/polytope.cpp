#include "lp/polytope.hpp"

#include <algorithm>
#include <limits>

namespace rootbox::solver {

void Polytope::reset(std::size_t columns) {
  row_count_ = 0;
  eager_count_ = std::numeric_limits<std::size_t>::max();
  box_.assign(columns, {-1, 1});
  has_infeasible_row_ = false;
}

void Polytope::add(std::span<const Entry<double>> entries, Interval offset, Interval range) {
  // Relative to a row's largest entry. Smaller entries are below a simplex method's tolerances.
  constexpr double kNegligible = 1e-10;
  // Keeps the scale factor clear of overflow. Leaving out a larger row only relaxes the polytope.
  constexpr double kWidestScale = 1e280;
  double largest = 1 / kWidestScale;
  for (const Entry<double>& entry : entries) largest = std::max(largest, std::abs(entry.value));
  if (largest > kWidestScale) return;
  const double scale = std::ldexp(1, -std::ilogb(largest));  // A power of two rounds nothing.

  if (row_count_ == rows_.size()) rows_.emplace_back();
  Slab& row = rows_[row_count_];
  row.entries.clear();
  double kept = 0;
  double dropped = 0;
  for (const auto& [column, value] : entries) {
    const double size = std::abs(scale * value);
    if (size > kNegligible) row.entries.push_back({column, scale * value});
    (size > kNegligible ? kept : dropped) += size;
  }
  const Interval attainable(-padded(kept), padded(kept));
  const Interval wanted = widened(scale * (range - offset), padded(dropped));
  row.range = intersection(wanted, attainable);
  has_infeasible_row_ = has_infeasible_row_ || row.range.is_empty();
  if (!row.range.is_empty() && !row.entries.empty() && !wanted.contains(attainable)) ++row_count_;
}

Interval Polytope::bound(std::span<const Entry<double>> objective,
                         std::span<const Entry<double>> multipliers) {
  residuals_.assign(box_.size(), 0);
  for (const auto& [column, value] : objective) residuals_[column] += value;
  Interval sum = 0;
  for (const auto& [row, multiplier] : multipliers) {
    if (!std::isfinite(multiplier)) return Interval::whole();
    sum += multiplier * rows_[row].range;
    for (const auto& [column, value] : rows_[row].entries)
      residuals_[column] -= multiplier * Interval(value);
  }
  for (std::size_t j = 0; j < box_.size(); ++j) sum += residuals_[j] * box_[j];
  return sum;
}

}  // namespace rootbox::solver
