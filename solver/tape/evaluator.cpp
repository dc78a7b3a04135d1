#include "tape/evaluator.hpp"

#include <algorithm>

#include "limits/interruption.hpp"

namespace rootbox::solver {
namespace {

constexpr std::size_t kNanosecondsPerOperation = 20;  // For interruption points.

}  // namespace

Evaluator::Evaluator(const Tape& tape)
    : tape_(tape),
      values_(tape.steps.size()),
      weights_(tape.steps.size()),
      gradients_(tape.rows.size()) {
  for (const Tape::Argument& argument : tape.arguments) slopes_.push_back(argument.factor);
}

bool Evaluator::evaluate(const Box& box) {
  interruption_point(kNanosecondsPerOperation * tape_.arguments.size());
  std::size_t i = 0;
  for (; i < tape_.unknowns.size(); ++i) values_[i] = box[tape_.unknowns[i]];
  for (; i < tape_.steps.size(); ++i) {
    values_[i] = value_of(tape_, tape_.steps[i], values_);
    if (values_[i].is_empty()) return false;
  }
  return true;
}

bool Evaluator::may_hold() const {
  return std::ranges::all_of(
      tape_.rows, [&](const Tape::Row& row) { return row.range.meets(values_[row.step]); });
}

template <class Test>
bool Evaluator::all_functions(Test test) const {
  return std::ranges::all_of(tape_.steps, [&](const Tape::Step& step) {
    const auto argument = [&](Index k) { return values_[tape_.arguments[step.first + k].step]; };
    if (step.kind == Tape::Kind::unary) return test(*step.unary, argument(0));
    return step.kind != Tape::Kind::binary || test(*step.binary, Pair{argument(0), argument(1)});
  });
}

bool Evaluator::is_defined() const {
  return all_functions([](const auto& function, auto x) { return function.is_defined(x); });
}

bool Evaluator::is_smooth() const {
  return all_functions([](const auto& function, auto x) { return function.is_smooth(x); });
}

void Evaluator::set_slopes(const Tape::Step& step) {
  const Interval x = values_[tape_.arguments[step.first].step];
  if (step.kind == Tape::Kind::unary) {
    slopes_[step.first] = step.unary->is_smooth(x) ? step.unary->slope(x) : Interval::whole();
    return;
  }
  const Interval y = values_[tape_.arguments[step.first + 1].step];
  Pair both{y, x};
  if (step.kind == Tape::Kind::binary) {
    both = step.binary->is_smooth({x, y}) ? step.binary->slopes({x, y})
                                          : Pair{Interval::whole(), Interval::whole()};
  }
  std::ranges::copy(both, &slopes_[step.first]);
}

std::span<const Interval> Evaluator::slopes() {
  for (const Tape::Step& step : tape_.steps) {
    if (step.is_nonlinear()) set_slopes(step);
  }
  return slopes_;
}

const SparseLines<Interval>& Evaluator::differentiate() {
  slopes();
  for (std::size_t i = 0; i < tape_.rows.size(); ++i) {
    interruption_point(kNanosecondsPerOperation * tape_.rows[i].below.size());
    gradients_[i].clear();
    weights_[tape_.rows[i].step] = 1;
    sweep_back(tape_, tape_.rows[i].below, slopes_, weights_, [&](Index step, Interval slope) {
      if (step < tape_.unknowns.size()) gradients_[i].push_back({step, slope});
    });
  }
  return gradients_;
}

}  // namespace rootbox::solver
