#include "distance/squared_distance.hpp"

#include <algorithm>

#include "interval/elementary.hpp"

namespace rootbox::solver {
namespace {

// Whole numbers below 2^53, and so exact.
constexpr auto kBinomials = [] {
  std::array<std::array<double, 2 * kMaxDegree + 1>, 2 * kMaxDegree + 1> table{};
  for (std::size_t n = 0; n < table.size(); ++n) {
    table[n][0] = 1;
    for (std::size_t k = 1; k <= n; ++k) table[n][k] = table[n - 1][k - 1] + table[n - 1][k];
  }
  return table;
}();

}  // namespace

void SquaredDistance::cut(const Patch& patch, const Vec3& target, const Square& part) {
  degrees_ = patch.degrees();
  net_.assign(patch.poles().begin(), patch.poles().end());
  cut_net(net_, degrees_, part);
  const Vec3 relative = target - patch.origin();
  double longest = 0;
  double heaviest = 0;
  extent_ = kNowhere;
  for (Pole& pole : net_) {
    pole = Pole::of(pole.weighted() - pole.weight() * relative, pole.weight());
    longest = std::max(longest, length(pole.weighted()));
    heaviest = std::max(heaviest, pole.weight());
    extent_ = hull(extent_, box_of(pole.point()));
  }
  multiply_out();

  // Each coefficient is a mean of products of two poles.
  const double rounding = kRoundoff * static_cast<double>(2 * net_.size() + 16);
  const auto error_of_products = [&](double size, double error) {
    return padded(error * (2 * size + error) + rounding * size * size);
  };
  const double weight_error = patch.error().weight;
  numerator_error_ =
      error_of_products(longest, patch.error().weighted + 2 * kRoundoff * longest +
                                     length(relative) * (weight_error + 4 * kRoundoff * heaviest));
  weight_error_ = error_of_products(heaviest, weight_error);
  squares_ = Interval::empty();
  for (std::size_t k = 0; k < weights_.size(); ++k) {
    squares_ = hull(
        squares_, widened(numerators_[k], numerator_error_) / widened(weights_[k], weight_error_));
  }
  distances_ = intersection(sqrt(squares_), {0, kInfinity});
}

// With each coefficient scaled by its binomials, a product of Bernstein forms is a convolution.
void SquaredDistance::multiply_out() {
  const auto [m, n] = degrees_;
  const std::size_t stride = 2 * m + 1;
  for (std::size_t j = 0, k = 0; j <= n; ++j) {
    for (std::size_t i = 0; i <= m; ++i, ++k)
      net_[k] = kBinomials[m][i] * kBinomials[n][j] * net_[k];
  }
  numerators_.assign(stride * (2 * n + 1), 0);
  weights_.assign(numerators_.size(), 0);
  for (std::size_t first = 0; first < net_.size(); ++first) {
    const std::size_t corner = first / (m + 1) * stride + first % (m + 1);
    for (std::size_t j = 0, k = 0; j <= n; ++j) {
      for (std::size_t i = 0; i <= m; ++i, ++k) {
        numerators_[corner + j * stride + i] += dot(net_[first].weighted(), net_[k].weighted());
        weights_[corner + j * stride + i] += net_[first].weight() * net_[k].weight();
      }
    }
  }
  for (std::size_t j = 0, k = 0; j <= 2 * n; ++j) {
    for (std::size_t i = 0; i < stride; ++i, ++k) {
      const double binomials = kBinomials[2 * m][i] * kBinomials[2 * n][j];
      numerators_[k] /= binomials;
      weights_[k] /= binomials;
    }
  }
}

// The derivative of f = N / W is (N' - f W') / W.
Interval SquaredDistance::trend(std::size_t axis) const {
  const std::size_t stride = 2 * degrees_[0] + 1;
  const std::size_t step = axis == 0 ? 1 : stride;
  Interval result = Interval::empty();
  for (std::size_t k = step; k < weights_.size(); ++k) {
    if (axis == 0 && k % stride == 0) continue;
    const Interval rise = widened(Interval(weights_[k]) - weights_[k - step], 2 * weight_error_);
    result = hull(result, Interval(numerators_[k]) - numerators_[k - step] - squares_ * rise);
  }
  return result.is_empty() ? 0 : widened(result, 2 * numerator_error_);
}

}  // namespace rootbox::solver
