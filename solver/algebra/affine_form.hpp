// Affine functions with interval coefficients. Terms that cancel exactly vanish.
#pragma once

#include <span>
#include <vector>

#include "algebra/matrix.hpp"
#include "algebra/structure.hpp"
#include "interval/exact.hpp"

namespace rootbox::solver {

struct AffineForm {
  std::vector<Entry<Interval>> terms{};  ///< `combination` needs them by ascending variable.
  Interval constant{};

  static AffineForm of(Index variable) { return {{{variable, 1}}}; }

  [[nodiscard]] double value_at(std::span<const double> x) const {
    double sum = constant.low;
    for (const auto& [variable, coefficient] : terms) sum += coefficient.low * x[variable];
    return sum;
  }
  [[nodiscard]] Interval range_on(std::span<const Interval> box) const {
    Interval sum = constant;
    for (const auto& [variable, coefficient] : terms) sum += coefficient * box[variable];
    return sum;
  }
};

/// p a + q b.
inline AffineForm combination(Interval p, const AffineForm& a, Interval q, const AffineForm& b) {
  AffineForm sum{{}, exact_sum(exact_product(p, a.constant), exact_product(q, b.constant))};
  sum.terms.reserve(a.terms.size() + b.terms.size());
  auto i = a.terms.begin();
  auto j = b.terms.begin();
  while (i != a.terms.end() || j != b.terms.end()) {
    const bool has_a = j == b.terms.end() || (i != a.terms.end() && i->index <= j->index);
    const bool has_b = i == a.terms.end() || (j != b.terms.end() && j->index <= i->index);
    const Index variable = has_a ? i->index : j->index;
    const Interval coefficient = exact_sum(has_a ? exact_product(p, (i++)->value) : 0,
                                           has_b ? exact_product(q, (j++)->value) : 0);
    if (coefficient != Interval(0)) sum.terms.push_back({variable, coefficient});
  }
  return sum;
}

inline AffineForm scaled(Interval factor, const AffineForm& a) {
  return combination(factor, a, 0, {});
}

}  // namespace rootbox::solver
