#include "algebra/matrix.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "algebra/sparse_lu.hpp"
#include "limits/interruption.hpp"

namespace rootbox::solver {
namespace {

using Columns = std::span<const std::vector<Entry<double>>>;

// Gauss-Jordan elimination in place, with scaled partial pivoting. The pivots pick n of the rows. A
// row with a zero in the pivot's column is skipped.
bool invert_dense(Columns columns, std::size_t rows, Matrix& inverse) {
  constexpr std::size_t kNanosecondsPerStridedEntry = 10;
  const std::size_t n = columns.size();
  std::vector<double> work(rows * n);
  std::vector<double> scale(rows);
  std::vector<std::size_t> order(rows);
  std::iota(order.begin(), order.end(), 0);
  for (std::size_t j = 0; j < n; ++j) {
    for (const Entry<double>& entry : columns[j]) {
      work[entry.index * n + j] = entry.value;
      scale[entry.index] = std::max(scale[entry.index], std::abs(entry.value));
    }
  }
  const auto row = [&](std::size_t i) { return std::span(work).subspan(order[i] * n, n); };
  for (std::size_t k = 0; k < n; ++k) {
    double best = 0;
    for (std::size_t i = k; i < rows; ++i) {
      const double size = std::abs(row(i)[k]) / scale[order[i]];
      if (size > best) {
        best = size;
        std::swap(order[i], order[k]);
      }
    }
    if (!(best > 0)) return false;
    const std::span<double> pivot = row(k);
    const double reciprocal = 1 / std::exchange(pivot[k], 1);
    for (double& value : pivot) value *= reciprocal;
    std::size_t work_done = kNanosecondsPerStridedEntry * rows;
    for (std::size_t i = 0; i < rows; ++i) {
      if (i == k || row(i)[k] == 0) continue;
      add_scaled(row(i), -std::exchange(row(i)[k], 0), pivot);
      work_done += n;
    }
    interruption_point(work_done);
  }
  for (std::size_t i = 0; i < n; ++i) {
    interruption_point(kNanosecondsPerStridedEntry * n);
    for (std::size_t k = 0; k < n; ++k) inverse(i, order[k]) = row(i)[k];
  }
  return true;
}

bool invert_sparse(Columns columns, Matrix& inverse) {
  std::optional<SparseLu> factors = SparseLu::of(columns);
  if (!factors) return false;
  for (std::size_t j = 0; j < columns.size(); ++j)
    factors->solve_for_unit(j, {&inverse(0, j), columns.size()});
  return true;
}

}  // namespace

bool invert(Columns columns, std::size_t rows, Matrix& inverse) {
  const std::size_t n = columns.size();
  if (rows < n) return false;
  std::size_t entries = 0;
  for (const std::vector<Entry<double>>& column : columns) entries += column.size();
  if (entries < n) return false;  // A column is empty.
  inverse.reset(n, rows);
  interruption_point(n * rows);
  const bool is_sparse = rows == n && suits_sparse_lu(columns);
  if (!(is_sparse ? invert_sparse(columns, inverse) : invert_dense(columns, rows, inverse))) {
    return false;
  }
  bool is_finite = true;
  for (double& value : inverse.values()) {
    if (std::abs(value) < kNegligibleInInverse) value = 0;
    is_finite = is_finite && std::isfinite(value);
  }
  return is_finite;
}

}  // namespace rootbox::solver
