// Interval rules for powers, roots, exp and log.
#include "expression/function_rule.hpp"
#include "interval/elementary.hpp"
#include "interval/exact.hpp"
#include "interval/preimage.hpp"
#include "rootbox/error.hpp"

namespace rootbox {
namespace solver {
namespace {

constexpr Interval kNonNegative(0, kInfinity);

// x^exponent on the non-negative part of x, for a positive exponent.
Interval real_power(Interval x, Interval exponent) {
  if (x.high <= 0) return x.high == 0 ? 0 : Interval::empty();
  return exp(exponent * log(x));
}

struct Square : SmoothEverywhere {
  static Interval value(Interval x) { return square(x); }
  static Interval preimage(Interval x, Interval y) { return solve_abs(x, sqrt(y)); }
  static auto slope(const auto& x) { return 2.0 * x; }
  static Interval second_derivative(Interval /*x*/) { return 2; }
};

struct WholePower : SmoothEverywhere {
  int n = 3;

  [[nodiscard]] Interval value(Interval x) const { return pow(x, n); }
  [[nodiscard]] Interval preimage(Interval x, Interval y) const {
    const Interval inverse = 1 / Interval(n);
    if (n % 2 == 0) return solve_abs(x, real_power(y, inverse));
    return hull(real_power(y, inverse), -real_power(-y, inverse));
  }
  [[nodiscard]] auto slope(const auto& x) const { return static_cast<double>(n) * pow(x, n - 1); }
  [[nodiscard]] Interval second_derivative(Interval x) const {
    return (n * (n - 1.0)) * pow(x, n - 2);
  }
};

struct RealPower {
  Interval p;

  [[nodiscard]] Interval value(Interval x) const { return real_power(x, p); }
  [[nodiscard]] Interval preimage(Interval /*x*/, Interval y) const { return real_power(y, 1 / p); }
  static bool is_defined(Interval x) { return x.low >= 0; }
  static bool is_smooth(Interval x) { return x.low > 0; }
  [[nodiscard]] Interval slope(Interval x) const { return p * exp((p - 1) * log(x)); }
  [[nodiscard]] Expression slope(const Expression& x) const {
    return constant(p) * exp((constant(p) - 1) * log(x));
  }
  [[nodiscard]] Interval second_derivative(Interval x) const {
    return p * (p - 1) * exp((p - 2) * log(x));
  }
};

struct Reciprocal {
  static Interval value(Interval x) { return exact_quotient(1, x); }
  static Interval preimage(Interval x, Interval y) { return solve_product(x, y, 1); }
  static bool is_defined(Interval x) { return !x.contains(0); }
  static bool is_smooth(Interval x) { return is_defined(x); }
  static auto slope(const auto& x) { return -square(1 / x); }
  static Interval second_derivative(Interval x) { return 2 * pow(1 / x, 3); }
};

struct Sqrt {
  static Interval value(Interval x) { return sqrt(x); }
  static Interval preimage(Interval /*x*/, Interval y) {
    return y.high < 0 ? Interval::empty() : square(intersection(y, kNonNegative));
  }
  static bool is_defined(Interval x) { return x.low >= 0; }
  static bool is_smooth(Interval x) { return x.low > 0; }
  static auto slope(const auto& x) { return 0.5 / sqrt(x); }
  static Interval second_derivative(Interval x) { return -0.25 * pow(1 / sqrt(x), 3); }
};

struct Exp : SmoothEverywhere {
  static Interval value(Interval x) { return exp(x); }
  static Interval preimage(Interval /*x*/, Interval y) { return log(y); }
  static auto slope(const auto& x) { return exp(x); }
  static Interval second_derivative(Interval x) { return exp(x); }
};

struct Log {
  static Interval value(Interval x) { return log(x); }
  static Interval preimage(Interval /*x*/, Interval y) { return exp(y); }
  static bool is_defined(Interval x) { return x.low > 0; }
  static bool is_smooth(Interval x) { return is_defined(x); }
  static auto slope(const auto& x) { return 1 / x; }
  static Interval second_derivative(Interval x) { return -square(1 / x); }
};

}  // namespace

std::shared_ptr<const UnaryFunction> whole_power(int exponent) {
  if (exponent == 2) return std::make_shared<FunctionOf<Square>>();
  return std::make_shared<FunctionOf<WholePower>>(WholePower{{}, exponent});
}

}  // namespace solver

Expression pow(const Expression& base, const Expression& exponent) {
  // Limits the degree that one power can give to a polynomial.
  constexpr double kLargestExponent = 1000;
  const std::optional<solver::Interval> p = solver::ExpressionAccess::constant(exponent);
  if (!p) return exp(exponent * log(base));
  if (p->magnitude() > kLargestExponent) throw Error("an exponent may be at most 1,000");
  if (p->high < 0) return pow(solver::call<solver::Reciprocal>(base), -exponent);
  if (is_point(*p) && p->low == std::floor(p->low)) {
    return solver::raise(base, static_cast<int>(p->low));
  }
  // Only an integer exponent allows a negative base, so the domain would depend on a rounding
  // error.
  if (std::floor(p->high) >= p->low) throw Error("an exponent is nearly, but not exactly, whole");
  if (*p == solver::Interval(0.5)) return sqrt(base);
  return applied(std::make_shared<solver::FunctionOf<solver::RealPower>>(solver::RealPower{*p}),
                 base);
}

Expression square(const Expression& x) { return solver::raise(x, 2); }
Expression sqrt(const Expression& x) { return solver::call<solver::Sqrt>(x); }
Expression exp(const Expression& x) { return solver::call<solver::Exp>(x); }
Expression log(const Expression& x) { return solver::call<solver::Log>(x); }

}  // namespace rootbox
