#include "algebra/right_inverse.hpp"

#include <algorithm>
#include <numeric>

#include "algebra/matrix.hpp"
#include "limits/interruption.hpp"

namespace rootbox::solver {

void RightInverse::reset(std::size_t rows, std::size_t columns) {
  rows_ = rows;
  columns_ = columns;
  tableau_.assign(rows * (columns + rows), 0);
  for (std::size_t i = 0; i < rows; ++i) line(i)[columns + i] = 1;
  pivot_rows_.assign(columns, static_cast<Index>(rows));
}

void RightInverse::pivot(Index row, Index column) {
  pivot_rows_[column] = row;
  const double scale = 1 / line(row)[column];
  for (double& entry : line(row)) entry *= scale;
  std::size_t work = rows_ + columns_;
  for (std::size_t i = 0; i < rows_; ++i) {
    if (i == row || line(i)[column] == 0) continue;
    add_scaled(line(i), -line(i)[column], line(row));
    line(i)[column] = 0;
    work += (rows_ + columns_) / 2;
  }
  work_ += work;
  interruption_point(work);
}

Indices RightInverse::eliminate(double least_pivot) {
  // A row with a pivot this large is taken at once. Otherwise the largest of all rows is.
  constexpr double kGoodPivot = 0.2;
  Indices order(rows_);  // The rows with a pivot come first.
  std::iota(order.begin(), order.end(), 0);
  least_pivot_ = 1;
  work_ = 0;
  std::size_t done = 0;
  for (; done < rows_; ++done) {
    double largest = 0;
    std::size_t best = done;
    Index column = 0;
    for (std::size_t k = done; k < rows_ && largest < kGoodPivot; ++k) {
      const std::span<const double> entries = line(order[k]);
      for (Index j = 0; j < columns_; ++j) {
        if (!(std::abs(entries[j]) > largest)) continue;
        largest = std::abs(entries[j]);
        best = k;
        column = j;
      }
      work_ += columns_;
    }
    if (!(largest > least_pivot)) break;
    least_pivot_ = std::min(least_pivot_, largest);
    std::swap(order[done], order[best]);
    pivot(order[done], column);
  }
  order.resize(done);
  std::ranges::sort(order);
  return order;
}

std::span<const double> RightInverse::row(std::size_t column) const {
  if (pivot_rows_[column] == rows_) return {};
  return std::span(tableau_).subspan(pivot_rows_[column] * (columns_ + rows_) + columns_, rows_);
}

}  // namespace rootbox::solver
