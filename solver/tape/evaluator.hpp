// The natural interval extension of a tape on a box, and its interval Jacobian by reverse-mode
// automatic differentiation.
#pragma once

#include <span>
#include <utility>
#include <vector>

#include "algebra/matrix.hpp"
#include "tape/tape.hpp"

namespace rootbox::solver {

/// `factor * x`, without rounding for the commonest factors.
inline Interval scaled(Interval factor, Interval x) {
  if (factor.low != factor.high) return factor * x;
  if (factor.low == 1) return x;
  return factor.low == -1 ? -x : factor.low * x;
}

/// Encloses the value of a step other than an unknown, given enclosures of its arguments. Empty if
/// the step is defined nowhere on them.
inline Interval value_of(const Tape& tape, const Tape::Step& step,
                         std::span<const Interval> values) {
  const std::span<const Tape::Argument> arguments = tape.arguments_of(step);
  if (step.kind == Tape::Kind::sum) {
    Interval sum = step.constant;
    for (const Tape::Argument& term : arguments) sum += scaled(term.factor, values[term.step]);
    return sum;
  }
  const Interval x = values[arguments[0].step];
  if (step.kind == Tape::Kind::unary) return step.unary->value(x);
  const Interval y = values[arguments[1].step];
  return step.kind == Tape::Kind::product ? x * y : step.binary->value({x, y});
}

/// Reverse-mode differentiation of the sum of weights[i] * step i. Calls `visit(step, derivative)`
/// for each step of `below`, which is in descending order, unless the derivative is zero. The
/// weights are zero afterwards.
template <class Slope, class Visit>
void sweep_back(const Tape& tape, std::span<const Index> below, const std::vector<Slope>& slopes,
                std::vector<Interval>& weights, Visit visit) {
  for (const Index index : below) {
    const Interval weight = std::exchange(weights[index], 0);
    if (weight == Interval(0)) continue;
    visit(index, weight);
    const Tape::Step& step = tape.steps[index];
    for (Index k = step.first; k < step.last; ++k) {
      Interval& total = weights[tape.arguments[k].step];
      const Interval part = scaled(weight, slopes[k]);
      total = total == Interval(0) ? part : total + part;
    }
  }
}

class Evaluator {
 public:
  /// `tape` must outlive this object.
  explicit Evaluator(const Tape& tape);

  /// Evaluates every step on `box`; the members below refer to that box. False if the formulas are
  /// defined nowhere in the box, and then those members must not be used.
  bool evaluate(const Box& box);

  [[nodiscard]] std::span<const Interval> values() const { return values_; }
  /// Encloses the row's values on the part of the box where the row is defined.
  [[nodiscard]] Interval value(std::size_t row) const { return values_[tape_.rows[row].step]; }
  /// False if some row's value is proved to miss its range.
  [[nodiscard]] bool may_hold() const;
  /// Whether every formula is defined all over the box.
  [[nodiscard]] bool is_defined() const;
  /// Whether every formula has two continuous derivatives all over the box. Without that, nothing
  /// may be concluded from `differentiate`.
  [[nodiscard]] bool is_smooth() const;

  /// The gradient of each row with respect to the tape's unknowns. Where a step is not smooth, its
  /// slope is unbounded.
  const SparseLines<Interval>& differentiate();
  /// The derivative of each step with respect to each of its arguments, in the tape's order.
  std::span<const Interval> slopes();

 private:
  template <class Test>
  [[nodiscard]] bool all_functions(Test test) const;
  void set_slopes(const Tape::Step& step);

  const Tape& tape_;
  std::vector<Interval> values_;
  std::vector<Interval> slopes_;
  std::vector<Interval> weights_;
  SparseLines<Interval> gradients_;
};

}  // namespace rootbox::solver
