// Turns a few lines of mathematics into a UnaryFunction.
#pragma once

#include <memory>
#include <utility>

#include "expression/graph.hpp"

namespace rootbox::solver {

/// What a rule need not say if its function is smooth everywhere.
struct Entire {
  static bool is_defined(Interval /*x*/) { return true; }
  static bool is_smooth(Interval /*x*/) { return true; }
};

/// `Rule` has UnaryFunction's members, with one template for both kinds of slope.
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
  [[nodiscard]] Interval curvature(Interval x) const override { return rule_.curvature(x); }
  [[nodiscard]] Expression slope(const Expression& x) const override { return rule_.slope(x); }

 private:
  Rule rule_;
};

/// There is one object for each rule, so the tape knows two calls of it for the same function.
template <class Rule>
Expression call(const Expression& x) {
  static const std::shared_ptr<const UnaryFunction> function = std::make_shared<FunctionOf<Rule>>();
  return applied(function, x);
}

}  // namespace rootbox::solver
