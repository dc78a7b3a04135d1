// Products of a Bézier net with itself, from which squared distances are made.
#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <vector>

#include "bezier/patch.hpp"

namespace rootbox::solver {

/// The binomial coefficients. They are whole numbers below 2^53, and so exact.
inline constexpr auto kBinomials = [] {
  std::array<std::array<double, 2 * kMaxDegree + 1>, 2 * kMaxDegree + 1> table{};
  for (std::size_t n = 0; n < table.size(); ++n) {
    table[n][0] = 1;
    for (std::size_t k = 1; k <= n; ++k) table[n][k] = table[n - 1][k - 1] + table[n - 1][k];
  }
  return table;
}();

/// The Bernstein coefficients, of twice the degrees, of `multiply(p, p)` for a bilinear `multiply`.
/// Each is a mean of products of two poles. `net` is overwritten.
template <class T, class Multiply>
void square_of(std::span<Pole> net, Degrees degrees, Multiply multiply, std::vector<T>& result) {
  // With each coefficient scaled by its binomials, a product of Bernstein forms is a convolution.
  const auto [m, n] = degrees;
  const std::size_t stride = 2 * m + 1;
  for (std::size_t j = 0, k = 0; j <= n; ++j) {
    for (std::size_t i = 0; i <= m; ++i, ++k) net[k] = kBinomials[m][i] * kBinomials[n][j] * net[k];
  }
  result.assign(stride * (2 * n + 1), T{});
  for (std::size_t first = 0; first < net.size(); ++first) {
    T* const corner = &result[first / (m + 1) * stride + first % (m + 1)];
    const Pole factor = net[first];
    for (std::size_t j = 0, k = 0; j <= n; ++j) {
      for (std::size_t i = 0; i <= m; ++i, ++k) {
        corner[j * stride + i] = corner[j * stride + i] + multiply(factor, net[k]);
      }
    }
  }
  for (std::size_t j = 0, k = 0; j <= 2 * n; ++j) {
    for (std::size_t i = 0; i < stride; ++i, ++k) {
      result[k] = (1 / (kBinomials[2 * m][i] * kBinomials[2 * n][j])) * result[k];
    }
  }
}

/// The error of a coefficient of `square_of`, from `count` poles of at most this size and error:
/// the poles' own errors, and the rounding of the sum and the scalings.
inline double error_of_square(std::size_t count, double size, double error) {
  return padded(error * (2 * size + error) +
                kRoundoff * static_cast<double>(2 * count + 32) * size * size);
}

}  // namespace rootbox::solver
