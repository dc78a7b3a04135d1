#include "bezier/scalar_net.hpp"

#include <algorithm>

#include "bezier/square_product.hpp"

namespace rootbox::solver {
namespace {

// Holds `scale` times each difference `difference(k)`, for the k of a grid of this many columns and
// rows within a net whose rows have `stride` entries. It is zero if there is none.
template <class Difference>
Interval range_of(std::size_t columns, std::size_t rows, std::size_t stride, double scale,
                  double error, Difference difference) {
  if (columns == 0 || rows == 0) return 0;
  Interval range = Interval::empty();
  for (std::size_t j = 0; j < rows; ++j) {
    for (std::size_t i = 0; i < columns; ++i) range = hull(range, difference(j * stride + i));
  }
  return {scale * (range.low - error), scale * (range.high + error)};
}

}  // namespace

void ScalarNet::measure() {
  size_ = 0;
  for (const double value : values()) size_ = std::max(size_, std::abs(value));
}

Interval ScalarNet::range() const {
  const auto [least, most] = std::ranges::minmax(values());
  return widened(Interval(least, most), error_);
}

void ScalarNet::set_lane(std::span<const Pole> poles, Degrees degrees, std::size_t lane,
                         double error) {
  degrees_ = degrees;
  for (std::size_t k = 0; k < poles.size(); ++k) values_[k] = poles[k].lanes[lane];
  error_ = error;
  measure();
}

// With each coefficient scaled by its binomials, a product of Bernstein forms is a convolution.
void ScalarNet::set_product(const ScalarNet& a, const ScalarNet& b) {
  degrees_ = {a.degrees_[0] + b.degrees_[0], a.degrees_[1] + b.degrees_[1]};
  const std::size_t stride = degrees_[0] + 1;
  const auto [m, n] = b.degrees_;
  std::array<double, kCapacity> scaled;  // Filled as far as it is used.
  for (std::size_t j = 0, k = 0; j <= n; ++j) {
    for (std::size_t i = 0; i <= m; ++i, ++k)
      scaled[k] = kBinomials[m][i] * kBinomials[n][j] * b.values_[k];
  }
  std::fill_n(values_.begin(), count(), 0);
  for (std::size_t row = 0, first = 0; row <= a.degrees_[1]; ++row) {
    for (std::size_t column = 0; column <= a.degrees_[0]; ++column, ++first) {
      const double factor =
          kBinomials[a.degrees_[0]][column] * kBinomials[a.degrees_[1]][row] * a.values_[first];
      double* const corner = &values_[row * stride + column];
      for (std::size_t j = 0, k = 0; j <= n; ++j) {
        for (std::size_t i = 0; i <= m; ++i, ++k) corner[j * stride + i] += factor * scaled[k];
      }
    }
  }
  for (std::size_t j = 0, k = 0; j <= degrees_[1]; ++j) {
    for (std::size_t i = 0; i < stride; ++i, ++k)
      values_[k] /= kBinomials[degrees_[0]][i] * kBinomials[degrees_[1]][j];
  }
  // Each coefficient is a mean of products, of which each is rounded once for every term of the sum
  // and seven more times for the binomials.
  error_ = padded(a.size_ * b.error_ + b.size_ * a.error_ + a.error_ * b.error_ +
                  kRoundoff * static_cast<double>(b.count() + 8) * a.size_ * b.size_);
  measure();
}

void ScalarNet::set_sum(double of_a, const ScalarNet& a, double of_b, const ScalarNet& b) {
  degrees_ = a.degrees_;
  error_ = padded(std::abs(of_a) * (a.error_ + 8 * kRoundoff * a.size_) +
                  std::abs(of_b) * (b.error_ + 8 * kRoundoff * b.size_));
  for (std::size_t k = 0; k < count(); ++k) values_[k] = of_a * a.values_[k] + of_b * b.values_[k];
  measure();
}

// A derivative's coefficients are the differences of the function's, times the degree. The errors
// below include the rounding of the differences and of that product.
void ScalarNet::bound_first_derivatives(DerivativeBounds& bounds) const {
  const auto [m, n] = degrees_;
  const double* const c = values_.data();
  const double error = 2 * error_ + 8 * kRoundoff * size_;
  const std::size_t row = m + 1;
  bounds.first[0] = hull(bounds.first[0], range_of(m, n + 1, row, static_cast<double>(m), error,
                                                   [&](std::size_t k) { return c[k + 1] - c[k]; }));
  bounds.first[1] =
      hull(bounds.first[1], range_of(row, n, row, static_cast<double>(n), error,
                                     [&](std::size_t k) { return c[k + row] - c[k]; }));
}

void ScalarNet::bound_second_derivatives(DerivativeBounds& bounds) const {
  const std::size_t m = degrees_[0];
  const std::size_t n = degrees_[1];
  const double* const c = values_.data();
  const double error = 4 * error_ + 24 * kRoundoff * size_;
  const std::size_t row = m + 1;
  const auto less_one = [](std::size_t degree) { return degree > 0 ? degree - 1 : 0; };
  const auto add = [&](std::size_t k, std::size_t columns, std::size_t rows, std::size_t scale,
                       std::size_t one, std::size_t other) {
    bounds.second[k] =
        hull(bounds.second[k],
             range_of(columns, rows, row, static_cast<double>(scale), error, [&](std::size_t i) {
               return (c[i + one + other] - c[i + one]) - (c[i + other] - c[i]);
             }));
  };
  add(0, less_one(m), n + 1, m * less_one(m), 1, 1);
  add(1, m, n, m * n, 1, row);
  add(2, row, less_one(n), n * less_one(n), row, row);
}

Interval range_of_quotient(const ScalarNet& numerator, const ScalarNet& denominator) {
  Interval range = Interval::empty();
  double least = kInfinity;
  for (std::size_t k = 0; k < numerator.values().size(); ++k) {
    range = hull(range, numerator.values()[k] / denominator.values()[k]);
    least = std::min(least, denominator.values()[k]);
  }
  const double error =
      PoleError{numerator.error(), denominator.error()}.of_point(range.magnitude(), least);
  return {range.low - error, range.high + error};
}

}  // namespace rootbox::solver
