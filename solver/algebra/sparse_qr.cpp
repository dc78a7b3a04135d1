#include "algebra/sparse_qr.hpp"

#include <algorithm>
#include <limits>
#include <utility>

#include "algebra/sparse_lu.hpp"
#include "limits/interruption.hpp"

namespace rootbox::solver {

SparseQr::SparseQr(const SparseLines<double>& rows, std::size_t column_count)
    : rows_(rows),
      order_(rows.size()),
      positions_(fill_reducing_positions(rows, column_count)),
      columns_(column_count),
      column_count_(column_count),
      factor_(rows.size()),
      work_(rows.size()) {
  for (Index row = 0; row < rows.size(); ++row) order_[positions_[row]] = row;
  for (const Index row : order_) {
    for (Index k = 0; k < rows[row].size(); ++k) columns_[rows[row][k].index].push_back({row, k});
  }
  std::erase_if(columns_, [](const auto& column) { return column.empty(); });
  std::ranges::stable_sort(columns_, {},
                           [&](const auto& column) { return positions_[column[0].row]; });
  find_pattern();
}

// Symbolic factorization. Row k of R has the pattern of the columns of J that begin at position k,
// plus the fill-in from its children in the elimination tree.
void SparseQr::find_pattern() {
  for (const std::vector<Source>& column : columns_) {
    for (const Source source : column)
      factor_[positions_[column[0].row]].push_back({positions_[source.row]});
  }
  for (Index k = 0; k < factor_.size(); ++k) {
    std::vector<Entry<double>>& row = factor_[k];
    row.push_back({k});
    constexpr std::size_t kNanosecondsPerSortedEntry = 50;
    interruption_point(kNanosecondsPerSortedEntry * row.size());
    std::ranges::sort(row, {}, &Entry<double>::index);
    row.erase(std::ranges::unique(row, {}, &Entry<double>::index).begin(), row.end());
    if (row.size() > 1)
      factor_[row[1].index].insert(factor_[row[1].index].end(), row.begin() + 1, row.end());
  }
}

// Merges the row `work_`, which is zero before `first`, into R by Givens rotations. `work_` is zero
// afterwards.
void SparseQr::rotate_in(Index first) {
  constexpr double kNegligible = 1e-100;  // Keeps the square of a leading entry from underflowing.
  constexpr std::size_t kNanosecondsPerRotation = 10;
  constexpr std::size_t kNanosecondsPerEntry = 2;
  std::size_t work = 0;
  for (Index k = first, next = 0;; k = next) {
    const std::span<Entry<double>> row = factor_[k];
    work += kNanosecondsPerRotation + kNanosecondsPerEntry * row.size();
    const double lead = std::exchange(work_[k], 0);
    const bool rotates = std::abs(lead) > kNegligible;
    const double size = std::sqrt(row[0].value * row[0].value + lead * lead);
    const double cosine = rotates ? row[0].value / size : 1;
    const double sine = rotates ? lead / size : 0;
    if (rotates) row[0].value = size;
    next = 0;
    for (std::size_t j = row.size() - 1; j > 0; --j) {
      double& other = work_[row[j].index];
      const double own = row[j].value;
      row[j].value = cosine * own + sine * other;
      other = cosine * other - sine * own;
      if (other != 0) next = row[j].index;
    }
    if (next == 0) return interruption_point(work);
  }
}

void SparseQr::factor(double damping) {
  for (std::vector<Entry<double>>& row : factor_) {
    for (Entry<double>& entry : row) entry.value = 0;
    row[0].value = damping;
  }
  for (const std::vector<Source>& column : columns_) {
    for (const auto [row, entry] : column) work_[positions_[row]] = rows_[row][entry].value;
    rotate_in(positions_[column[0].row]);
  }
}

Indices SparseQr::drop_dependent_rows(double tolerance) {
  Indices dropped;
  for (Index k = 0; k < factor_.size(); ++k) {
    if (pivot(k) > tolerance) continue;
    dropped.push_back(order_[k]);
    factor_[k][0].value = 0;
    for (Entry<double>& entry : factor_[k]) work_[entry.index] = std::exchange(entry.value, 0);
    if (factor_[k].size() > 1) rotate_in(factor_[k][1].index);
  }
  return dropped;
}

void SparseQr::substitute_back(std::span<double> y, std::size_t end) const {
  constexpr std::size_t kNanosecondsPerEntry = 4;
  std::size_t work = y.size();
  for (std::size_t k = end; k-- > 0;) {
    double sum = y[k];
    for (const Entry<double>& entry : std::span(factor_[k]).subspan(1))
      sum -= entry.value * y[entry.index];
    y[k] = pivot(k) > 0 ? sum / pivot(k) : 0;
    work += kNanosecondsPerEntry * factor_[k].size();
  }
  interruption_point(work);
}

Indices SparseQr::circuit_of(Index row) const {
  // A heuristic: a smaller coefficient of the linear combination is taken for rounding error.
  constexpr double kLeastCoefficient = 1e-7;
  std::vector<double> coefficients(factor_.size());
  coefficients[positions_[row]] = 1;
  substitute_back(coefficients, positions_[row]);
  Indices circuit;
  for (Index i = 0; i < coefficients.size(); ++i) {
    if (std::abs(coefficients[positions_[i]]) > kLeastCoefficient) circuit.push_back(i);
  }
  return circuit;
}

double SparseQr::least_pivot() const {
  double least = std::numeric_limits<double>::infinity();
  for (std::size_t k = 0; k < factor_.size(); ++k) least = std::min(least, pivot(k));
  return least;
}

void SparseQr::solve(std::span<const double> b, std::vector<double>& x) {
  for (std::size_t k = 0; k < factor_.size(); ++k) {
    work_[k] = pivot(k) > 0 ? (work_[k] + b[order_[k]]) / pivot(k) : 0;
    for (const Entry<double>& entry : std::span(factor_[k]).subspan(1))
      work_[entry.index] -= entry.value * work_[k];
  }
  substitute_back(work_, factor_.size());
  x.assign(column_count_, 0);
  for (std::size_t k = 0; k < factor_.size(); ++k) {
    const double multiplier = std::exchange(work_[k], 0);
    for (const Entry<double>& entry : rows_[order_[k]]) x[entry.index] += multiplier * entry.value;
  }
}

// The second pass removes the rounding error of the first.
void SparseQr::project(std::vector<double>& x) {
  std::vector<double> image(rows_.size());
  std::vector<double> row_space_part;
  for (int pass = 0; pass < 2; ++pass) {
    for (std::size_t i = 0; i < rows_.size(); ++i) {
      image[i] = 0;
      for (const Entry<double>& entry : rows_[i]) image[i] += entry.value * x[entry.index];
    }
    solve(image, row_space_part);
    add_scaled(x, -1, row_space_part);
  }
}

}  // namespace rootbox::solver
