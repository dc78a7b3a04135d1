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

// A row of R has the entries of the columns that begin there, and those that earlier rows pass on.
void SparseQr::find_pattern() {
  for (const std::vector<Source>& column : columns_) {
    for (const Source source : column)
      factor_[positions_[column[0].row]].push_back({positions_[source.row]});
  }
  for (Index k = 0; k < factor_.size(); ++k) {
    std::vector<Entry<double>>& row = factor_[k];
    row.push_back({k});
    interruption_point(50 * row.size());
    std::ranges::sort(row, {}, &Entry<double>::index);
    row.erase(std::ranges::unique(row, {}, &Entry<double>::index).begin(), row.end());
    if (row.size() > 1)
      factor_[row[1].index].insert(factor_[row[1].index].end(), row.begin() + 1, row.end());
  }
}

// Folds `work_`, which is zero before `first`, into R by Givens rotations, and leaves it zero.
void SparseQr::rotate_in(Index first) {
  constexpr double kNegligible = 1e-100;
  std::size_t work = 0;
  for (Index k = first, next = 0;; k = next) {
    const std::span<Entry<double>> row = factor_[k];
    work += 10 + 2 * row.size();
    const double lead = std::exchange(work_[k], 0);
    const bool turns = std::abs(lead) > kNegligible;
    const double size = std::sqrt(row[0].value * row[0].value + lead * lead);
    const double cosine = turns ? row[0].value / size : 1;
    const double sine = turns ? lead / size : 0;
    if (turns) row[0].value = size;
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
  std::size_t work = y.size();
  for (std::size_t k = end; k-- > 0;) {
    double sum = y[k];
    for (const Entry<double>& entry : std::span(factor_[k]).subspan(1))
      sum -= entry.value * y[entry.index];
    y[k] = pivot(k) > 0 ? sum / pivot(k) : 0;
    work += 4 * factor_[k].size();
  }
  interruption_point(work);
}

Indices SparseQr::circuit_of(Index row) const {
  constexpr double kLeastShare = 1e-7;
  std::vector<double> shares(factor_.size());
  shares[positions_[row]] = 1;
  substitute_back(shares, positions_[row]);
  Indices circuit;
  for (Index i = 0; i < shares.size(); ++i) {
    if (std::abs(shares[positions_[i]]) > kLeastShare) circuit.push_back(i);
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
    const double share = std::exchange(work_[k], 0);
    for (const Entry<double>& entry : rows_[order_[k]]) x[entry.index] += share * entry.value;
  }
}

// The second pass takes what the rounding of the first left.
void SparseQr::project(std::vector<double>& x) {
  std::vector<double> image(rows_.size());
  std::vector<double> seen;
  for (int pass = 0; pass < 2; ++pass) {
    for (std::size_t i = 0; i < rows_.size(); ++i) {
      image[i] = 0;
      for (const Entry<double>& entry : rows_[i]) image[i] += entry.value * x[entry.index];
    }
    solve(image, seen);
    add_scaled(x, -1, seen);
  }
}

}  // namespace rootbox::solver
