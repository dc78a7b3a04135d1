// Interval sums and products without branches, for the inner loop of propagation. Each works in
// ordinary floating point and adds one bound for all of its rounding, so an exact zero does not
// stay exact.
#pragma once

#include <span>
#include <vector>

#include "interval/preimage.hpp"
#include "tape/tape.hpp"

namespace rootbox::solver {

/// Products and quotients of two magnitudes between these neither overflow nor underflow.
inline constexpr double kLeastModerate = 1e-100;
inline constexpr double kLargestModerate = 1e100;

/// Encloses the hull of four exact numbers, given values that were each rounded at most twice. The
/// margin of 4 roundoffs covers those roundings and its own.
inline Interval branchless_hull(double a, double b, double c, double d) {
  const double low = std::min(std::min(a, b), std::min(c, d));
  const double high = std::max(std::max(a, b), std::max(c, d));
  return {low - (4 * kRoundoff * std::abs(low) + kUnderflow),
          high + (4 * kRoundoff * std::abs(high) + kUnderflow)};
}

/// Whether the product of x and y is safe from overflow.
inline bool are_moderate(Interval x, Interval y) {
  return std::max(x.magnitude(), y.magnitude()) < kLargestModerate;
}

inline Interval branchless_product(Interval x, Interval y) {
  return are_moderate(x, y)
             ? branchless_hull(x.low * y.low, x.low * y.high, x.high * y.low, x.high * y.high)
             : x * y;
}

/// Encloses the points of x that solve x * factor = product.
inline Interval branchless_factor(Interval x, Interval factor, Interval product) {
  if (!(factor.mignitude() > kLeastModerate && are_moderate(factor, product)))
    return solve_product(x, factor, product);
  const double a = 1 / factor.low;
  const double b = 1 / factor.high;
  return branchless_hull(product.low * a, product.low * b, product.high * a, product.high * b);
}

/// Evaluates a tape's weighted sums. Each interval factor is replaced by its midpoint, and its
/// width goes into the error bound.
class BranchlessSums {
 public:
  struct Term {
    double factor = 0;
    double reciprocal = 0;
    Index step = 0;

    [[nodiscard]] Interval of(Interval x) const {
      return {std::min(factor * x.low, factor * x.high), std::max(factor * x.low, factor * x.high)};
    }
  };

  struct Sum {
    Interval value;
    /// Bounds on the rounding error of each end of `value`, and of what is derived from that end.
    double low_error = 0;
    double high_error = 0;
    double rounding = 0;  ///< The error bound relative to the sum of the terms' magnitudes.
    double widest = 0;    ///< The width of the widest term.

    /// If false, the members prove nothing, and the sum needs interval arithmetic.
    [[nodiscard]] bool is_usable() const {
      // Rejects overflow and NaN, and a huge term whose rounding error would drown the others.
      constexpr double kLargestError = 1e-4;
      return low_error + high_error < kLargestError;
    }
  };

  explicit BranchlessSums(const Tape& tape)
      : terms_(tape.arguments.size()), roundings_(tape.steps.size()) {
    // The error bound is of first order, so a factor must be a point up to this relative width.
    constexpr double kWidestFactor = 1e-10;
    for (std::size_t i = 0; i < tape.steps.size(); ++i) {
      const Tape::Step& step = tape.steps[i];
      double factor_error = 0;  // The largest relative width of a factor.
      for (Index k = step.first; k < step.last; ++k) {
        const auto& [term, factor] = tape.arguments[k];
        terms_[k] = {factor.middle(), 1 / factor.middle(), term};
        const bool is_thin = factor.mignitude() > kLeastModerate &&
                             factor.magnitude() < kLargestModerate &&
                             factor.width() < kWidestFactor * factor.mignitude();
        factor_error =
            std::max(factor_error, is_thin ? factor.width() / factor.mignitude() : kInfinity);
      }
      roundings_[i] = rounding_of_sum(step.last - step.first + 1) + 2 * factor_error;
    }
  }

  [[nodiscard]] std::span<const Term> terms_of(const Tape::Step& step) const {
    return {terms_.data() + step.first, terms_.data() + step.last};
  }

  [[nodiscard]] Sum evaluate(Index index, const Tape::Step& step,
                             std::span<const Interval> values) const {
    Sum sum{step.constant, std::abs(step.constant.low), std::abs(step.constant.high),
            roundings_[index]};
    for (const Term& term : terms_of(step)) {
      const Interval part = term.of(values[term.step]);
      sum.value = {sum.value.low + part.low, sum.value.high + part.high};
      sum.low_error += std::abs(part.low);
      sum.high_error += std::abs(part.high);
      sum.widest = std::max(sum.widest, part.width());
    }
    sum.low_error = roundings_[index] * sum.low_error + kUnderflow;
    sum.high_error = roundings_[index] * sum.high_error + kUnderflow;
    sum.value = {sum.value.low - sum.low_error, sum.value.high + sum.high_error};
    return sum;
  }

 private:
  std::vector<Term> terms_;
  std::vector<double> roundings_;  // Relative to the sum of the terms' sizes.
};

}  // namespace rootbox::solver
