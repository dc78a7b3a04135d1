// Existence and uniqueness by Krawczyk's operator (Krawczyk, 1969; Moore, "A test for existence of
// solutions to nonlinear systems", 1977), in the form that needs only magnitudes.
//
// Let G = Y F for any fixed matrix Y, and let |I - G'| <= E entry by entry all over a box X. Take a
// point x with |G(x)| <= b, and a vector r > 0 with b + E r < r. Then
//   1. the spectral radius of E is below 1, so Y is regular and F has at most one root in X;
//   2. for x in X, every y in X with G(y) = 0 has |y - x| <= r;
//   3. if x ± r lies in X, then y -> y - G(y) maps it into itself, and F has a root there.
// With b + c in place of b, (2) also confines every y with |G(y)| <= c.
#pragma once

#include <cstddef>

#include "interval/rounding.hpp"
#include "limits/interruption.hpp"

namespace rootbox::solver {

/// `Matrix` is a range of rows, each a `Vector`: std::arrays or std::vectors of doubles.
template <class Matrix, class Vector>
class Krawczyk {
 public:
  /// `deviation` is E.
  explicit Krawczyk(const Matrix& deviation) : deviation_(deviation), factors_(deviation) {
    // I - E has positive pivots, without exchanges, exactly when E's spectral radius is below 1.
    // The factors only suggest radii; `radius` proves them.
    const std::size_t n = factors_.size();
    for (std::size_t i = 0; i < n; ++i) {
      poll_if_large(n);
      for (std::size_t j = 0; j < n; ++j) factors_[i][j] = (i == j ? 1 : 0) - deviation[i][j];
    }
    for (std::size_t k = 0; k < n && promising_; ++k) {
      promising_ = factors_[k][k] > kLeastPivot;
      poll_if_large(n);
      for (std::size_t i = k + 1; i < n; ++i) {
        const double factor = factors_[i][k] /= factors_[k][k];
        if (std::abs(factor) < kNegligible) continue;
        poll_if_large(n);
        for (std::size_t j = k + 1; j < n; ++j) factors_[i][j] -= factor * factors_[k][j];
      }
    }
  }

  /// Whether a proof is worth trying. This proves nothing.
  [[nodiscard]] bool is_promising() const { return promising_; }

  /// Sets r so that b + E r < r is proved, or returns false.
  [[nodiscard]] bool radius(const Vector& b, Vector& r) const {
    const std::size_t n = b.size();
    r = b;
    // The inequality must hold by more than the rounding of its largest term, so the first
    // solution, which gives each term's size, goes into the second as a margin.
    solve(r);
    for (std::size_t i = n; i-- > 0;) r[i] = b[i] + kMargin * r[i] + skipped(i, r) + 4 * kUnderflow;
    solve(r);
    for (std::size_t i = 0; i < n; ++i) {
      double image = b[i];
      for (std::size_t j = 0; j < n; ++j) image += deviation_[i][j] * r[j];
      if (!(r[i] > 0 && padded(image) < r[i])) return false;
    }
    return true;
  }

 private:
  // If I - E is nearer to singular, the radii are so loose that one more bisection is cheaper.
  static constexpr double kLeastPivot = 1.0 / 32;
  // Skipping elimination factors below this makes the cost quadratic for a large system of small
  // blocks.
  static constexpr double kNegligible = 1e-30;
  // The relative slack of b + E r < r. It must exceed the 2^-36 that `padded` adds.
  static constexpr double kMargin = 0x1p-30;

  // The small systems of geometry are too quick to be worth an interruption point.
  static void poll_if_large(std::size_t n) {
    constexpr std::size_t kLargestSmall = 32;
    if (n > kLargestSmall) interruption_point(n);
  }

  // More than row i of a solution r misses through the steps that the elimination skipped. It
  // matters where b is exactly 0, as for an unknown that an equation sets to 0.
  [[nodiscard]] double skipped(std::size_t i, const Vector& r) const {
    double sum = 0;
    for (std::size_t k = 0; k < i; ++k) {
      const double size = std::abs(factors_[i][k]);
      if (size < kNegligible) sum += size * r[k];
    }
    return 2 * sum;
  }

  // Overwrites x with an approximate solution of (I - E) y = x.
  void solve(Vector& x) const {
    const std::size_t n = x.size();
    for (std::size_t i = 0; i < n; ++i) {
      poll_if_large(n);
      for (std::size_t j = 0; j < i; ++j) x[i] -= factors_[i][j] * x[j];
    }
    for (std::size_t i = n; i-- > 0;) {
      for (std::size_t j = i + 1; j < n; ++j) x[i] -= factors_[i][j] * x[j];
      x[i] /= factors_[i][i];
    }
  }

  Matrix deviation_;
  Matrix factors_;  // The LU factors of I - E.
  bool promising_ = true;
};

}  // namespace rootbox::solver
