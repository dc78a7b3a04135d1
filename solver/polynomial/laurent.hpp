// Laurent polynomials of low degree with interval coefficients, and bounds on their real roots.
//
// A line or a parabola is a polynomial in its parameter t, and a hyperbola is a Laurent polynomial
// in e^t. The leading terms of an equation along such a curve bound the parameter of every root.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "interval/interval.hpp"

namespace rootbox::solver {

/// The variable of a Laurent polynomial: the parameter t, or e^t.
enum class Indeterminate : std::uint8_t { t, exp_t };

/// A coefficient that cancels to within the rounding of its inputs counts as zero. So two
/// directions are parallel if changing each component in its last four bits could make them so.
class Laurent {
 public:
  /// Enough for a quadratic form along a parabola. No product may have a higher power.
  static constexpr int kHighestPower = 4;

  Laurent() = default;
  explicit Laurent(Interval coefficient, int power = 0);

  /// Whether every power but the zeroth has cancelled.
  [[nodiscard]] bool is_constant() const;
  [[nodiscard]] bool is_zero() const { return is_constant() && term(0).has_cancelled(); }
  /// The derivative with respect to t.
  [[nodiscard]] Laurent derivative(Indeterminate indeterminate) const;
  /// Encloses every real t at which the polynomial may be zero, by Fujiwara's bound. An end is
  /// infinite if the coefficient that dominates in that direction may be zero.
  [[nodiscard]] Interval roots(Indeterminate indeterminate) const;

  friend Laurent operator-(Laurent a);
  friend Laurent operator+(Laurent a, const Laurent& b);
  friend Laurent operator-(const Laurent& a, const Laurent& b) { return a + -b; }
  friend Laurent operator*(const Laurent& a, const Laurent& b);

 private:
  struct Term {
    Interval value;
    /// To first order, a relative change of e in each input changes the value by e times this.
    double sensitivity = 0;

    [[nodiscard]] bool has_cancelled() const;
  };

  static std::size_t index_of(int power) {
    const int index = power + kHighestPower;
    return static_cast<std::size_t>(index);
  }
  [[nodiscard]] const Term& term(int power) const { return terms_.at(index_of(power)); }
  Term& term(int power) { return terms_.at(index_of(power)); }
  [[nodiscard]] Interval coefficient(int power) const;
  // Among the terms that have not cancelled, the highest power if `sign` is 1, and the lowest if
  // `sign` is -1.
  [[nodiscard]] int leading_power(int sign) const;
  // An upper bound on |root| if `sign` is 1, and on 1 / |root| if `sign` is -1.
  [[nodiscard]] double root_bound(int sign) const;

  std::array<Term, 2 * kHighestPower + 1> terms_;
};

}  // namespace rootbox::solver
