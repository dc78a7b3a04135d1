// Interval rules for abs, sign, floor, ceil, min, max and the step. Each function counts as smooth
// on an interval that contains none of its corners or jumps.
#include "expression/function_rule.hpp"
#include "interval/preimage.hpp"

namespace rootbox {
namespace solver {
namespace {

double sign_of(double x) { return x == 0 ? 0 : std::copysign(1, x); }

// A base for rules. Each derived rule hides `is_smooth` with its own.
struct PiecewiseConstant : SmoothEverywhere {
  template <class T>
  static T slope(const T& /*x*/) {
    return 0.0;
  }
  static Interval second_derivative(Interval /*x*/) { return 0; }
};

struct Sign : PiecewiseConstant {
  static Interval value(Interval x) { return {sign_of(x.low), sign_of(x.high)}; }
  static Interval preimage(Interval /*x*/, Interval y) {
    if (std::floor(y.high) < y.low) return Interval::empty();
    return {y.low <= -1 ? -kInfinity : 0, y.high >= 1 ? kInfinity : 0};
  }
  static bool is_smooth(Interval x) { return !x.contains(0); }
};

struct Step : PiecewiseConstant {
  static Interval value(Interval x) { return {x.low > 0 ? 1.0 : 0, x.high > 0 ? 1.0 : 0}; }
  static Interval preimage(Interval /*x*/, Interval y) {
    if (std::floor(y.high) < y.low) return Interval::empty();
    return {y.low <= 0 ? -kInfinity : 0, y.high >= 1 ? kInfinity : 0};
  }
  static bool is_smooth(Interval x) { return !x.contains(0); }
};

struct Floor : PiecewiseConstant {
  static Interval value(Interval x) { return {std::floor(x.low), std::floor(x.high)}; }
  static Interval preimage(Interval /*x*/, Interval y) {
    const Interval integers(std::ceil(y.low), std::floor(y.high));
    return integers.is_empty() ? integers : integers + Interval(0, 1);
  }
  static bool is_smooth(Interval x) { return std::floor(x.high) < x.low; }
};

// Only the zero second derivative is inherited.
struct Abs : PiecewiseConstant {
  static Interval value(Interval x) { return abs(x); }
  static Interval preimage(Interval x, Interval y) { return solve_abs(x, y); }
  static bool is_smooth(Interval x) { return !x.contains(0); }
  static Interval slope(Interval x) { return Sign::value(x); }
  static Expression slope(const Expression& x) { return sign(x); }
};

class Max final : public BinaryFunction {
 public:
  [[nodiscard]] Interval value(Pair x) const override {
    return {std::max(x[0].low, x[1].low), std::max(x[0].high, x[1].high)};
  }
  [[nodiscard]] Pair preimage(Pair x, Interval y) const override {
    const auto narrow = [&](Interval own, Interval other) {
      return intersection(own, {other.high < y.low ? y.low : -kInfinity, y.high});
    };
    return {narrow(x[0], x[1]), narrow(x[1], x[0])};
  }
  [[nodiscard]] bool is_defined(Pair /*x*/) const override { return true; }
  [[nodiscard]] bool is_smooth(Pair x) const override { return !x[0].meets(x[1]); }
  [[nodiscard]] Pair slopes(Pair x) const override {
    return x[0].low > x[1].high ? Pair{1, 0} : Pair{0, 1};
  }
  [[nodiscard]] std::array<Expression, 2> slopes(const Expression& x,
                                                 const Expression& y) const override {
    // Where x = y and the maximum has a derivative, both arguments have that derivative.
    const Expression is_x = step(x - y);
    return {is_x, 1 - is_x};
  }
};

}  // namespace

Expression step(const Expression& x) { return call<Step>(x); }

}  // namespace solver

Expression abs(const Expression& x) { return solver::call<solver::Abs>(x); }
Expression sign(const Expression& x) { return solver::call<solver::Sign>(x); }
Expression floor(const Expression& x) { return solver::call<solver::Floor>(x); }
Expression ceil(const Expression& x) { return -floor(-x); }
Expression min(const Expression& x, const Expression& y) { return -max(-x, -y); }

Expression max(const Expression& x, const Expression& y) {
  static const std::shared_ptr<const solver::BinaryFunction> function =
      std::make_shared<solver::Max>();
  return applied(function, x, y);
}

}  // namespace rootbox
