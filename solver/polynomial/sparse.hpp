// Sparse polynomials: sums of monomials. Their cost follows the number of terms, where that of a
// dense tensor is (degree + 1)^variables.
#pragma once

#include <compare>
#include <cstdint>
#include <map>
#include <vector>

#include "interval/interval.hpp"

namespace rootbox::solver {

struct Power {
  std::uint32_t variable = 0;
  int exponent = 1;

  friend auto operator<=>(const Power&, const Power&) = default;
};

/// A product of powers, sorted by variable. The empty monomial is 1.
using Monomial = std::vector<Power>;

/// Each coefficient is known to lie in its interval. Terms that are exactly zero are not stored.
class Polynomial {
 public:
  using Terms = std::map<Monomial, Interval>;

  Polynomial() = default;
  explicit Polynomial(Interval coefficient, const Monomial& monomial = {});
  static Polynomial variable(std::uint32_t index) { return Polynomial(1, {{index, 1}}); }

  [[nodiscard]] const Terms& terms() const { return terms_; }
  [[nodiscard]] bool is_constant() const {
    return terms_.empty() || terms_.rbegin()->first.empty();
  }
  /// Each variable that occurs, with its highest exponent.
  [[nodiscard]] Monomial degrees() const;

  void add(Interval coefficient, const Monomial& monomial);
  Polynomial& operator+=(const Polynomial& other);
  /// Throws Error on an exponent above a million.
  friend Polynomial operator*(const Polynomial& a, const Polynomial& b);

 private:
  Terms terms_;
};

}  // namespace rootbox::solver
