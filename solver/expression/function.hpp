// The functions that a formula may call. Every evaluator works through these two interfaces, so a
// new function needs no change anywhere else.
#pragma once

#include <array>
#include <memory>
#include <vector>

#include "interval/interval.hpp"
#include "rootbox/expression.hpp"

namespace rootbox::solver {

class UnaryFunction {
 public:
  virtual ~UnaryFunction() = default;

  /// Encloses f on the part of x where f is defined; empty if there is no such part.
  [[nodiscard]] virtual Interval value(Interval x) const = 0;
  /// Narrows x, keeping every point at which f is defined and has a value in y.
  [[nodiscard]] virtual Interval preimage(Interval x, Interval y) const = 0;
  /// Whether f is defined all over x.
  [[nodiscard]] virtual bool is_defined(Interval x) const = 0;
  /// Whether f is defined and has two continuous derivatives all over x.
  [[nodiscard]] virtual bool is_smooth(Interval x) const = 0;
  /// Encloses the first derivative on x. Valid only if `is_smooth(x)`.
  [[nodiscard]] virtual Interval slope(Interval x) const = 0;
  /// Encloses the second derivative on x. Valid only if `is_smooth(x)`.
  [[nodiscard]] virtual Interval second_derivative(Interval x) const = 0;
  /// The derivative as a formula, valid where f is smooth.
  [[nodiscard]] virtual Expression slope(const Expression& x) const = 0;
};

using Pair = std::array<Interval, 2>;

/// The contract of UnaryFunction, for two arguments. `slopes` are the partial derivatives.
class BinaryFunction {
 public:
  virtual ~BinaryFunction() = default;

  [[nodiscard]] virtual Interval value(Pair x) const = 0;
  [[nodiscard]] virtual Pair preimage(Pair x, Interval y) const = 0;
  [[nodiscard]] virtual bool is_defined(Pair x) const = 0;
  [[nodiscard]] virtual bool is_smooth(Pair x) const = 0;
  [[nodiscard]] virtual Pair slopes(Pair x) const = 0;
  [[nodiscard]] virtual std::array<Expression, 2> slopes(const Expression& x,
                                                         const Expression& y) const = 0;
};

/// x^exponent, for an exponent of at least 2. The tape makes these from monomials.
std::shared_ptr<const UnaryFunction> whole_power(int exponent);

/// The Heaviside step: 0 for x <= 0, and 1 for x > 0.
Expression step(const Expression& x);

}  // namespace rootbox::solver
