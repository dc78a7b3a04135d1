#include "algebra/sparse_lu.hpp"

#include <Eigen/OrderingMethods>
#include <Eigen/SparseCore>
#include <algorithm>
#include <numeric>
#include <queue>
#include <ranges>
#include <utility>

#include "interval/rounding.hpp"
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

bool suits_sparse_lu(std::span<const std::vector<Entry<double>>> columns) {
  constexpr std::size_t kLeastEntriesPerNonZero = 8;  // A denser matrix fills in.
  const std::size_t n = columns.size();
  std::size_t entries = 0;
  for (const std::vector<Entry<double>>& column : columns) entries += column.size();
  return n >= kLeastSparseSize && entries < n * n / kLeastEntriesPerNonZero;
}

std::optional<SparseLu> SparseLu::of(std::span<const std::vector<Entry<double>>> columns) {
  const std::size_t n = columns.size();
  const Indices positions = fill_reducing_positions(columns, n);
  Indices order(n);
  for (Index j = 0; j < n; ++j) order[positions[j]] = j;
  SparseLu factors;
  factors.step_of_.resize(n, kNoStep);
  factors.is_reached_.resize(n);
  factors.work_.resize(n);
  for (const Index j : order) {
    if (!factors.eliminate(j, columns[j])) return std::nullopt;
  }
  return factors;
}

// Applies the earlier steps that the column reaches, in their order.
bool SparseLu::eliminate(Index column, std::span<const Entry<double>> entries) {
  Indices rows;
  std::priority_queue<Index, Indices, std::greater<>> earlier;
  const auto add = [&](Index row, double value) {
    work_[row] += value;
    if (is_reached_[row]) return;
    is_reached_[row] = true;
    rows.push_back(row);
    if (step_of_[row] != kNoStep) earlier.push(step_of_[row]);
  };
  for (const auto& [row, value] : entries) add(row, value);
  std::size_t work = kNanosecondsPerRow;
  while (!earlier.empty()) {
    const Step& step = steps_[earlier.top()];
    earlier.pop();
    const double value = work_[step.row];
    if (std::abs(value) < kNegligibleInInverse) continue;
    for (const auto& [row, factor] : step.lower) add(row, -factor * value);
    work += kNanosecondsPerRow + kNanosecondsPerEntry * step.lower.size();
  }
  interruption_point(work);
  Step step;
  std::ranges::sort(rows);
  for (const Index row : rows) {
    is_reached_[row] = false;
    const double value = std::exchange(work_[row], 0);
    if (!std::isfinite(value)) return false;
    if (value != 0) (step_of_[row] != kNoStep ? step.upper : step.lower).push_back({row, value});
  }
  const auto largest = std::ranges::max_element(
      step.lower, {}, [](const Entry<double>& entry) { return std::abs(entry.value); });
  if (largest == step.lower.end()) return false;
  step.column = column;
  step.row = largest->index;
  step.pivot = largest->value;
  step.lower.erase(largest);
  for (Entry<double>& entry : step.lower) entry.value /= step.pivot;
  step_of_[step.row] = static_cast<Index>(steps_.size());
  steps_.push_back(std::move(step));
  return true;
}

void SparseLu::solve_for_unit(std::size_t row, std::span<double> x) {
  work_[row] = 1;
  substitute(x);
}

std::vector<double> SparseLu::solve(std::span<const double> b) {
  std::ranges::copy(b, work_.begin());
  std::vector<double> x(b.size());
  substitute(x);
  return x;
}

void SparseLu::substitute(std::span<double> x) {
  std::size_t work = 2 * kNanosecondsPerRow * work_.size();
  for (const Step& step : steps_) {
    const double value = work_[step.row];
    if (std::abs(value) < kNegligibleInInverse) continue;
    for (const auto& [row, factor] : step.lower) work_[row] -= factor * value;
    work += kNanosecondsPerEntry * step.lower.size();
  }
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

// Each value is padded before it is used. The floor covers underflow, and keeps clear of it.
std::vector<double> SparseLu::bound_solution(std::vector<double> b) const {
  const auto rounded_up = [](double value) { return padded(value) + kNegligibleInInverse; };
  std::vector<double> x(b.size());
  for (const Step& step : steps_) {
    const double value = b[step.row] = rounded_up(b[step.row]);
    for (const auto& [row, factor] : step.lower) b[row] += std::abs(factor) * value;
  }
  for (const Step& step : std::views::reverse(steps_)) {
    interruption_point(kNanosecondsPerRow +
                       kNanosecondsPerEntry * (step.lower.size() + step.upper.size()));
    const double value = x[step.column] = rounded_up(b[step.row] / std::abs(step.pivot));
    for (const auto& [row, factor] : step.upper) b[row] += std::abs(factor) * value;
  }
  return x;
}

bool SparseLu::is_tight_on(std::span<const Entry<double>> b) {
  constexpr double kMostLoss = 2;  // A Newton step that is looser by this delays little.
  std::vector<double> dense(work_.size());
  for (const auto& [row, value] : b) dense[row] = value;
  double exact = 0;
  for (const double value : solve(dense)) exact += std::abs(value);
  for (double& value : dense) value = std::abs(value);
  const std::vector<double> bound = bound_solution(std::move(dense));
  return std::accumulate(bound.begin(), bound.end(), 0.0) <= kMostLoss * exact;
}

// An entry of C - A is at most the rounding of its sum times the entry of |L| |U| (Higham,
// "Accuracy and Stability of Numerical Algorithms", 2002, theorem 9.3). Each term that was skipped
// as negligible or that underflowed adds at most kNegligibleInInverse, since |L| <= 1. An entry of
// L that underflowed adds kUnderflow times its pivot.
void SparseLu::add_error(std::span<const double> r, std::span<double> sum) const {
  std::vector<double> image(r.size());  // |U| r, with each column times its rounding.
  double skipped = 0;
  for (const Step& step : steps_) {
    const double rounding = rounding_of_sum(step.upper.size() + 1);
    const double size = r[step.column];
    image[step.row] += rounding * (std::abs(step.pivot) * size);
    for (const auto& [row, value] : step.upper) image[row] += rounding * (std::abs(value) * size);
    skipped += size * (static_cast<double>(step.upper.size() + 1) * kNegligibleInInverse +
                       kUnderflow * std::abs(step.pivot));
  }
  for (const Step& step : steps_) {
    const double value = padded(image[step.row]) + kNegligibleInInverse;
    sum[step.row] += value + padded(skipped);
    for (const auto& [row, factor] : step.lower) sum[row] += std::abs(factor) * value;
  }
  for (double& value : sum) value = padded(value);
}

}  // namespace rootbox::solver
