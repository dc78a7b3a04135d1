#include "algebra/sparse_lu.hpp"

#include <Eigen/OrderingMethods>
#include <Eigen/SparseCore>
#include <algorithm>
#include <numeric>
#include <ranges>
#include <utility>

#include "limits/interruption.hpp"

namespace rootbox::solver {
namespace {

// The work of a triangular solve, for interruption points.
constexpr std::size_t kNanosecondsPerRow = 4;
constexpr std::size_t kNanosecondsPerEntry = 2;

}  // namespace

Indices fill_reducing_positions(std::span<const std::vector<Entry<double>>> lines,
                                std::size_t length) {
  // A heuristic: fewer lines fill in too little to repay the ordering.
  constexpr std::size_t kLeastWorthOrdering = 16;
  Indices positions(lines.size());
  std::iota(positions.begin(), positions.end(), 0);
  if (lines.size() < kLeastWorthOrdering) return positions;
  std::vector<Eigen::Triplet<double>> entries;
  for (std::size_t i = 0; i < lines.size(); ++i) {
    for (const Entry<double>& entry : lines[i]) entries.emplace_back(entry.index, i, 1);
  }
  constexpr std::size_t kNanosecondsPerOrderedEntry = 200;
  interruption_point(kNanosecondsPerOrderedEntry * entries.size());
  Eigen::SparseMatrix<double> pattern(static_cast<Eigen::Index>(length),
                                      static_cast<Eigen::Index>(lines.size()));
  pattern.setFromTriplets(entries.begin(), entries.end());
  Eigen::COLAMDOrdering<int>::PermutationType permutation;
  Eigen::COLAMDOrdering<int>()(pattern, permutation);
  std::ranges::copy(permutation.indices(), positions.begin());
  return positions;
}

std::optional<SparseLu> SparseLu::of(std::span<const std::vector<Entry<double>>> columns) {
  const std::size_t n = columns.size();
  const Indices positions = fill_reducing_positions(columns, n);
  Indices order(n);
  for (Index j = 0; j < n; ++j) order[positions[j]] = j;
  SparseLu factors;
  factors.has_pivot_.resize(n);
  factors.work_.resize(n);
  for (const Index j : order) {
    if (!factors.eliminate(j, columns[j])) return std::nullopt;
  }
  return factors;
}

// Applies the inverse of L to `work_`. Unlike Gilbert and Peierls, this scans all steps and not
// only those that the column reaches, since computing an inverse takes quadratic time anyway.
void SparseLu::substitute_forward() {
  std::size_t work = kNanosecondsPerRow * work_.size();
  for (const Step& step : steps_) {
    const double value = work_[step.row];
    if (std::abs(value) < kNegligibleInInverse) continue;
    for (const auto& [row, factor] : step.lower) work_[row] -= factor * value;
    work += kNanosecondsPerEntry * step.lower.size();
  }
  interruption_point(work);
}

bool SparseLu::eliminate(Index column, std::span<const Entry<double>> entries) {
  for (const auto& [row, value] : entries) work_[row] += value;
  substitute_forward();
  Step step;
  for (Index row = 0; row < work_.size(); ++row) {
    if (work_[row] != 0)
      (has_pivot_[row] ? step.upper : step.lower).push_back({row, std::exchange(work_[row], 0)});
  }
  const auto largest = std::ranges::max_element(
      step.lower, {}, [](const Entry<double>& entry) { return std::abs(entry.value); });
  if (largest == step.lower.end()) return false;
  step.column = column;
  step.row = largest->index;
  step.pivot = largest->value;
  step.lower.erase(largest);
  for (Entry<double>& entry : step.lower) entry.value /= step.pivot;
  has_pivot_[step.row] = true;
  steps_.push_back(std::move(step));
  return true;
}

void SparseLu::solve_for_unit(std::size_t row, std::span<double> x) {
  work_[row] = 1;
  substitute_forward();
  std::size_t work = kNanosecondsPerRow * work_.size();
  for (const Step& step : std::views::reverse(steps_)) {
    const double rest = std::exchange(work_[step.row], 0);
    x[step.column] = 0;
    if (std::abs(rest) < kNegligibleInInverse) continue;
    const double value = x[step.column] = rest / step.pivot;
    for (const auto& [other, factor] : step.upper) work_[other] -= factor * value;
    work += kNanosecondsPerEntry * step.upper.size();
  }
  interruption_point(work);
}

}  // namespace rootbox::solver
