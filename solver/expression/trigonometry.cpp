// Interval rules for the circular and hyperbolic functions, and their inverses.
#include "expression/function_rule.hpp"
#include "interval/elementary.hpp"
#include "interval/preimage.hpp"

namespace rootbox {
namespace solver {
namespace {

constexpr Interval kTwoPi(2 * kPi.low, 2 * kPi.high);

struct Sin : SmoothEverywhere {
  static Interval value(Interval x) { return sin(x); }
  static Interval preimage(Interval x, Interval y) {
    const Interval angle = asin(y);
    return angle.is_empty() ? angle : solve_periodic(x, {angle, kPi - angle}, kTwoPi);
  }
  static auto slope(const auto& x) { return cos(x); }
  static Interval second_derivative(Interval x) { return -sin(x); }
};

struct Cos : SmoothEverywhere {
  static Interval value(Interval x) { return cos(x); }
  static Interval preimage(Interval x, Interval y) {
    const Interval angle = acos(y);
    return solve_periodic(x, {angle, -angle}, kTwoPi);
  }
  static auto slope(const auto& x) { return -sin(x); }
  static Interval second_derivative(Interval x) { return -cos(x); }
};

struct Tan {
  static Interval value(Interval x) { return tan(x); }
  static Interval preimage(Interval x, Interval y) { return solve_periodic(x, {atan(y)}, kPi); }
  static bool is_defined(Interval x) { return tan(x).is_bounded(); }
  static bool is_smooth(Interval x) { return is_defined(x); }
  static auto slope(const auto& x) { return 1 + square(tan(x)); }
  static Interval second_derivative(Interval x) { return 2 * tan(x) * slope(x); }
};

struct OnUnitRange {
  static bool is_defined(Interval x) { return x.magnitude() <= 1; }
  static bool is_smooth(Interval x) { return square(x).high < 1; }
};

struct Asin : OnUnitRange {
  static Interval value(Interval x) { return asin(x); }
  static Interval preimage(Interval /*x*/, Interval y) { return sin(y); }
  static auto slope(const auto& x) { return 1 / sqrt(1 - square(x)); }
  static Interval second_derivative(Interval x) { return x * pow(slope(x), 3); }
};

struct Acos : OnUnitRange {
  static Interval value(Interval x) { return acos(x); }
  static Interval preimage(Interval /*x*/, Interval y) { return cos(y); }
  static auto slope(const auto& x) { return -Asin::slope(x); }
  static Interval second_derivative(Interval x) { return -Asin::second_derivative(x); }
};

struct Atan : SmoothEverywhere {
  static Interval value(Interval x) { return atan(x); }
  static Interval preimage(Interval /*x*/, Interval y) {
    constexpr double kBelowRightAngle = kPi.low / 2;
    const auto end = [&](double angle) {
      return tan(std::clamp(angle, -kBelowRightAngle, kBelowRightAngle));
    };
    return {y.low < -kBelowRightAngle ? -kInfinity : end(y.low).low,
            y.high > kBelowRightAngle ? kInfinity : end(y.high).high};
  }
  static auto slope(const auto& x) { return 1 / (1 + square(x)); }
  static Interval second_derivative(Interval x) { return -2 * x * square(slope(x)); }
};

struct Sinh : SmoothEverywhere {
  static Interval value(Interval x) { return sinh(x); }
  static Interval preimage(Interval /*x*/, Interval y) { return asinh(y); }
  static auto slope(const auto& x) { return cosh(x); }
  static Interval second_derivative(Interval x) { return sinh(x); }
};

struct Cosh : SmoothEverywhere {
  static Interval value(Interval x) { return cosh(x); }
  static Interval preimage(Interval x, Interval y) { return solve_abs(x, acosh(y)); }
  static auto slope(const auto& x) { return sinh(x); }
  static Interval second_derivative(Interval x) { return cosh(x); }
};

struct Tanh : SmoothEverywhere {
  static Interval value(Interval x) { return tanh(x); }
  static Interval preimage(Interval /*x*/, Interval y) { return atanh(y); }
  static auto slope(const auto& x) { return square(1 / cosh(x)); }
  static Interval second_derivative(Interval x) { return -2 * tanh(x) * slope(x); }
};

struct Asinh : SmoothEverywhere {
  static Interval value(Interval x) { return asinh(x); }
  static Interval preimage(Interval /*x*/, Interval y) { return sinh(y); }
  static auto slope(const auto& x) { return 1 / sqrt(1 + square(x)); }
  static Interval second_derivative(Interval x) { return -x * pow(slope(x), 3); }
};

struct Acosh {
  static Interval value(Interval x) { return acosh(x); }
  static Interval preimage(Interval /*x*/, Interval y) { return cosh(y); }
  static bool is_defined(Interval x) { return x.low >= 1; }
  static bool is_smooth(Interval x) { return x.low > 0 && square(x).low > 1; }
  static auto slope(const auto& x) { return 1 / sqrt(square(x) - 1); }
  static Interval second_derivative(Interval x) { return -x * pow(slope(x), 3); }
};

struct Atanh : OnUnitRange {
  static Interval value(Interval x) { return atanh(x); }
  static Interval preimage(Interval /*x*/, Interval y) { return tanh(y); }
  static bool is_defined(Interval x) { return x.magnitude() < 1; }
  static auto slope(const auto& x) { return 1 / (1 - square(x)); }
  static Interval second_derivative(Interval x) { return 2 * x * square(slope(x)); }
};

// The arguments are y and x, in this order.
class Atan2 final : public BinaryFunction {
 public:
  [[nodiscard]] Interval value(Pair a) const override { return atan2(a[0], a[1]); }
  [[nodiscard]] Pair preimage(Pair a, Interval angle) const override {
    const Interval radius = sqrt(square(a[0]) + square(a[1]));
    return {intersection(a[0], radius * sin(angle)), intersection(a[1], radius * cos(angle))};
  }
  [[nodiscard]] bool is_defined(Pair a) const override {
    return !a[0].contains(0) || !a[1].contains(0);
  }
  [[nodiscard]] bool is_smooth(Pair a) const override { return !a[0].contains(0) || a[1].low > 0; }
  [[nodiscard]] Pair slopes(Pair a) const override { return slopes_of(a[0], a[1]); }
  [[nodiscard]] std::array<Expression, 2> slopes(const Expression& y,
                                                 const Expression& x) const override {
    return slopes_of(y, x);
  }

 private:
  template <class T>
  static std::array<T, 2> slopes_of(const T& y, const T& x) {
    const T squared = square(x) + square(y);
    return {x / squared, -y / squared};
  }
};

}  // namespace
}  // namespace solver

Expression sin(const Expression& x) { return solver::call<solver::Sin>(x); }
Expression cos(const Expression& x) { return solver::call<solver::Cos>(x); }
Expression tan(const Expression& x) { return solver::call<solver::Tan>(x); }
Expression asin(const Expression& x) { return solver::call<solver::Asin>(x); }
Expression acos(const Expression& x) { return solver::call<solver::Acos>(x); }
Expression atan(const Expression& x) { return solver::call<solver::Atan>(x); }
Expression sinh(const Expression& x) { return solver::call<solver::Sinh>(x); }
Expression cosh(const Expression& x) { return solver::call<solver::Cosh>(x); }
Expression tanh(const Expression& x) { return solver::call<solver::Tanh>(x); }
Expression asinh(const Expression& x) { return solver::call<solver::Asinh>(x); }
Expression acosh(const Expression& x) { return solver::call<solver::Acosh>(x); }
Expression atanh(const Expression& x) { return solver::call<solver::Atanh>(x); }

Expression atan2(const Expression& y, const Expression& x) {
  static const std::shared_ptr<const solver::BinaryFunction> function =
      std::make_shared<solver::Atan2>();
  return applied(function, y, x);
}

}  // namespace rootbox
