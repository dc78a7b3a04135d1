#include "polynomial/laurent.hpp"

#include <algorithm>
#include <cmath>

#include "interval/elementary.hpp"

namespace rootbox::solver {

bool Laurent::Term::has_cancelled() const {
  // A direction that was rotated and normalised a few times errs by this much.
  constexpr double kInputRounding = 16 * kRoundoff;
  // A wider interval stands for a range of inputs, and not for the rounding of one.
  constexpr double kWidestRounding = 512 * kRoundoff;
  // Room for the underflow margins, which each interval operation adds to the width.
  constexpr double kUnderflowAllowance = 0x1p20 * kUnderflow;
  return std::abs(value.middle()) <= kInputRounding * sensitivity &&
         value.width() <= kWidestRounding * sensitivity + kUnderflowAllowance;
}

Laurent::Laurent(Interval coefficient, int power) {
  term(power) = {coefficient, coefficient.magnitude()};
}

Interval Laurent::coefficient(int power) const {
  return term(power).has_cancelled() ? hull(term(power).value, 0) : term(power).value;
}

bool Laurent::is_constant() const {
  for (int power = 1; power <= kHighestPower; ++power) {
    if (!term(power).has_cancelled() || !term(-power).has_cancelled()) return false;
  }
  return true;
}

Laurent Laurent::derivative(Indeterminate indeterminate) const {
  Laurent result;
  for (int power = -kHighestPower; power <= kHighestPower; ++power) {
    if (power == 0 || term(power).sensitivity == 0) continue;
    result.term(indeterminate == Indeterminate::t ? power - 1 : power) = {
        term(power).value * power, term(power).sensitivity * std::abs(power)};
  }
  return result;
}

int Laurent::leading_power(int sign) const {
  int power = sign * kHighestPower;
  while (power != -sign * kHighestPower && term(power).has_cancelled()) power -= sign;
  return power;
}

double Laurent::root_bound(int sign) const {
  // The constant term contains the distance between two objects, so it never counts as cancelled.
  const int leading = sign * std::max(sign * leading_power(sign), 0);
  const double least = coefficient(leading).mignitude();
  if (least == 0) return kInfinity;
  double bound = 0;
  for (int power = leading - sign; std::abs(power) <= kHighestPower; power -= sign) {
    const double size = coefficient(power).magnitude();
    if (size > 0)
      bound = std::max(bound, std::pow(padded(size / least), 1.0 / std::abs(leading - power)));
  }
  return padded(2 * bound);
}

Interval Laurent::roots(Indeterminate indeterminate) const {
  if (is_constant()) return coefficient(0).contains(0) ? Interval::whole() : Interval::empty();
  if (indeterminate == Indeterminate::exp_t) {
    const auto logarithm = [](double bound) {
      return bound < kInfinity ? log(Interval(bound)).high : bound;
    };
    const Interval range(-logarithm(root_bound(-1)), logarithm(root_bound(1)));
    return range.is_empty() ? Interval::empty() : range;
  }
  if (leading_power(1) == 1 && !coefficient(1).contains(0)) return -coefficient(0) / coefficient(1);
  return {-root_bound(1), root_bound(1)};
}

Laurent operator-(Laurent a) {
  for (Laurent::Term& term : a.terms_) term.value = -term.value;
  return a;
}

Laurent operator+(Laurent a, const Laurent& b) {
  for (std::size_t i = 0; i < a.terms_.size(); ++i) {
    if (b.terms_[i].sensitivity == 0) continue;
    a.terms_[i].value += b.terms_[i].value;
    a.terms_[i].sensitivity += b.terms_[i].sensitivity;
  }
  return a;
}

Laurent operator*(const Laurent& a, const Laurent& b) {
  constexpr int kHighest = Laurent::kHighestPower;
  Laurent result;
  for (int i = -kHighest; i <= kHighest; ++i) {
    const Laurent::Term& x = a.term(i);
    if (x.value == Interval(0)) continue;
    for (int j = -kHighest; j <= kHighest; ++j) {
      const Laurent::Term& y = b.term(j);
      if (y.value == Interval(0)) continue;
      Laurent::Term& sum = result.term(i + j);
      sum.value += x.value * y.value;
      sum.sensitivity +=
          x.value.magnitude() * y.sensitivity + y.value.magnitude() * x.sensitivity + kUnderflow;
    }
  }
  return result;
}

}  // namespace rootbox::solver
