// Sparse and dense matrices, and approximate inverses for preconditioning. No proof relies on the
// accuracy of an inverse.
#pragma once

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace rootbox::solver {

template <class T>
struct Entry {
  std::uint32_t index = 0;
  T value{};
};

/// A sparse matrix as a list of rows, or of columns. Refilling the lists allocates nothing.
template <class T>
using SparseLines = std::vector<std::vector<Entry<T>>>;

/// A dense matrix, stored column by column.
class Matrix {
 public:
  void reset(std::size_t rows, std::size_t columns) {
    rows_ = rows;
    values_.assign(rows * columns, 0);
  }
  [[nodiscard]] std::size_t rows() const { return rows_; }
  [[nodiscard]] std::span<double> values() { return values_; }
  [[nodiscard]] std::span<const double> column(std::size_t j) const {
    return {values_.data() + j * rows_, rows_};
  }
  double& operator()(std::size_t i, std::size_t j) { return values_[j * rows_ + i]; }
  double operator()(std::size_t i, std::size_t j) const { return values_[j * rows_ + i]; }

 private:
  std::size_t rows_ = 0;
  std::vector<double> values_;
};

/// Sets `inverse` to an approximate inverse of the matrix with these columns and `rows` rows; with
/// more rows than columns, to a left inverse. False if no finite inverse is found.
bool invert(std::span<const std::vector<Entry<double>>> columns, std::size_t rows, Matrix& inverse);

/// Adds `factor` times `column` to `sum`.
inline void add_scaled(std::span<double> sum, double factor, std::span<const double> column) {
  for (std::size_t i = 0; i < sum.size(); ++i) sum[i] += factor * column[i];
}

/// Adds `factor` times the absolute values of `column` to `sum`.
inline void add_scaled_abs(std::span<double> sum, double factor, std::span<const double> column) {
  for (std::size_t i = 0; i < sum.size(); ++i) sum[i] += factor * std::abs(column[i]);
}

}  // namespace rootbox::solver
