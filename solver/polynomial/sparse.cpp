#include "polynomial/sparse.hpp"

#include <algorithm>
#include <iterator>

#include "interval/exact.hpp"
#include "rootbox/error.hpp"

namespace rootbox::solver {
namespace {

// Merges two monomials. A variable that occurs in both gets the exponent `join(one, other)`.
template <class Join>
Monomial merged(const Monomial& a, const Monomial& b, Join join) {
  Monomial all;
  std::ranges::merge(a, b, std::back_inserter(all));
  Monomial result;
  for (const Power& power : all) {
    if (!result.empty() && result.back().variable == power.variable) {
      result.back().exponent = join(result.back().exponent, power.exponent);
    } else {
      result.push_back(power);
    }
  }
  return result;
}

int sum_of_exponents(int a, int b) {
  constexpr int kLargestDegree = 1'000'000;  // Keeps sums of exponents from overflowing.
  if (a + b > kLargestDegree) throw Error("a polynomial's degree may be at most a million");
  return a + b;
}

}  // namespace

Polynomial::Polynomial(Interval coefficient, const Monomial& monomial) {
  add(coefficient, monomial);
}

Monomial Polynomial::degrees() const {
  std::map<std::uint32_t, int> highest;
  for (const auto& [monomial, coefficient] : terms_) {
    for (const Power& p : monomial) highest[p.variable] = std::max(highest[p.variable], p.exponent);
  }
  Monomial result;
  for (const auto& [variable, exponent] : highest) result.push_back({variable, exponent});
  return result;
}

void Polynomial::add(Interval coefficient, const Monomial& monomial) {
  const auto term = terms_.try_emplace(monomial).first;
  term->second = exact_sum(term->second, coefficient);
  if (term->second == Interval(0)) terms_.erase(term);
}

Polynomial& Polynomial::operator+=(const Polynomial& other) {
  for (const auto& [monomial, coefficient] : other.terms_) add(coefficient, monomial);
  return *this;
}

Polynomial operator*(const Polynomial& a, const Polynomial& b) {
  Polynomial result;
  for (const auto& [one, x] : a.terms_) {
    for (const auto& [other, y] : b.terms_) {
      result.add(exact_product(x, y), merged(one, other, sum_of_exponents));
    }
  }
  return result;
}

}  // namespace rootbox::solver
