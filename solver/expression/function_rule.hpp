// Makes a UnaryFunction from a rule: a small struct with a function's value, preimage and
// derivatives.
#pragma once

#include <memory>
#include <utility>

#include "expression/graph.hpp"

namespace rootbox::solver {

/// A base for the rule of a function that is defined and smooth on the whole real line.
struct SmoothEverywhere {
  static bool is_defined(Interval /*x*/) { return true; }
  static bool is_smooth(Interval /*x*/) { return true; }
};

/// `Rule` has UnaryFunction's members. One template `slope` may serve both intervals and formulas.
template <class Rule>
class FunctionOf final : public UnaryFunction {
 public:
  explicit FunctionOf(Rule rule = {}) : rule_(std::move(rule)) {}

  [[nodiscard]] Interval value(Interval x) const override { return rule_.value(x); }
  [[nodiscard]] Interval preimage(Interval x, Interval y) const override {
    return intersection(x, rule_.preimage(x, y));
  }
  [[nodiscard]] bool is_defined(Interval x) const override { return rule_.is_defined(x); }
  [[nodiscard]] bool is_smooth(Interval x) const override { return rule_.is_smooth(x); }
  [[nodiscard]] Interval slope(Interval x) const override { return rule_.slope(x); }
  [[nodiscard]] Interval second_derivative(Interval x) const override {
    return rule_.second_derivative(x);
  }
  [[nodiscard]] Expression slope(const Expression& x) const override { return rule_.slope(x); }

 private:
  Rule rule_;
};

/// Applies the function of `Rule` to x. All calls share one function object, so that the tape can
/// recognise equal calls by its address.
template <class Rule>
Expression call(const Expression& x) {
  static const std::shared_ptr<const UnaryFunction> function = std::make_shared<FunctionOf<Rule>>();
  return applied(function, x);
}

}  // namespace rootbox::solver
