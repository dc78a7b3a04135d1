#include "contract/propagation.hpp"

#include <bit>
#include <ranges>
#include <utility>

#include "interval/preimage.hpp"
#include "limits/interruption.hpp"
#include "tape/evaluator.hpp"

namespace rootbox::solver {
namespace {

// A change is propagated if it leaves less than this share of the width. Smaller gains seldom repay
// their revisions.
constexpr double kPropagationRatio = 0.9;
// Near a root, propagation can converge slowly where a Newton step would finish at once.
constexpr std::size_t kMostRevisionsPerStep = 16;
// One revision is too short to be worth an interruption point of its own.
constexpr std::size_t kRevisionsPerCheck = 256;
// Estimates for the interruption points, in rough nanoseconds.
constexpr std::size_t kWorkPerArgument = 20;
constexpr std::size_t kWorkPerRevision = 50;

}  // namespace

Propagation::Propagation(Tape tape)
    : tape_(std::move(tape)),
      sums_(tape_),
      dependents_(tape_.steps.size()),
      values_(tape_.steps.size()),
      queue_(std::bit_ceil(tape_.steps.size() + 2)),
      is_queued_(tape_.steps.size()) {
  for (auto i = static_cast<Index>(tape_.unknowns.size()); i < tape_.steps.size(); ++i) {
    dependents_[i].push_back(i);
    for (const Tape::Argument& argument : tape_.arguments_of(tape_.steps[i]))
      dependents_[argument.step].push_back(i);
  }
}

Interval Propagation::forward(Index index) {
  const Tape::Step& step = tape_.steps[index];
  if (step.kind == Tape::Kind::sum) {
    if (const BranchlessSums::Sum sum = sums_.evaluate(index, step, values_); sum.is_usable())
      return sum.value;
  } else if (step.kind == Tape::Kind::product) {
    return branchless_product(values_[tape_.arguments[step.first].step],
                              values_[tape_.arguments[step.first + 1].step]);
  } else if (step.exponent == 2) {
    return square(values_[tape_.arguments[step.first].step]);
  }
  return value_of(tape_, step, values_);
}

bool Propagation::contract(Box& box) {
  interruption_point(kWorkPerArgument * tape_.arguments.size());
  undo();
  Index i = 0;
  for (; i < tape_.unknowns.size(); ++i) values_[i] = box[tape_.unknowns[i]];
  for (; i < tape_.steps.size(); ++i) {
    values_[i] = forward(i);
    if (values_[i].is_empty()) return false;
  }
  if (tape_.equation_count < tape_.rows.size()) suspend_entailed_steps();
  for (const Tape::Row& row : tape_.rows) {
    values_[row.step] = intersection(values_[row.step], row.range);
    if (values_[row.step].is_empty()) return false;
  }
  for (const Tape::Row& row : tape_.rows) {
    if (row.step >= tape_.unknowns.size()) enqueue(row.step);
  }
  while (i-- > tape_.unknowns.size()) {
    if (may_leave_domain(tape_.steps[i])) enqueue(i);
  }
  if (!propagate()) return false;
  keep();
  store(box);
  return true;
}

// A step that serves only inequalities which hold all over the box can narrow nothing. It is marked
// as queued, so that it is never revised, and its value stays an enclosure.
void Propagation::suspend_entailed_steps() {
  std::ranges::fill(is_queued_, 1);
  for (const Tape::Row& row : tape_.rows) {
    if (!row.range.contains(values_[row.step])) is_queued_[row.step] = 0;
  }
  for (std::size_t i = tape_.steps.size(); i-- > tape_.unknowns.size();) {
    const Tape::Step& step = tape_.steps[i];
    if (step.kind == Tape::Kind::binary || may_leave_domain(step)) is_queued_[i] = 0;
    if (is_queued_[i] != 0) continue;
    for (const Tape::Argument& argument : tape_.arguments_of(step)) is_queued_[argument.step] = 0;
  }
}

void Propagation::store(Box& box) const {
  for (std::size_t i = 0; i < tape_.unknowns.size(); ++i) box[tape_.unknowns[i]] = values_[i];
}

// Whether a step is already queued is hard to predict, so this avoids a branch.
void Propagation::enqueue(Index step) {
  queue_[tail_ & (queue_.size() - 1)] = step;
  tail_ += 1 - std::exchange(is_queued_[step], 1);
}

bool Propagation::change(Index step, Interval range) {
  const Interval before = values_[step];
  const Interval after(std::max(before.low, range.low), std::min(before.high, range.high));
  if (after.is_empty()) return false;
  changes_.push_back({step, before});
  values_[step] = after;
  if (has_shrunk(before, after, kPropagationRatio)) {
    for (const Index other : dependents_[step]) enqueue(other);
  }
  return true;
}

bool Propagation::propagate() {
  const std::size_t limit = head_ + kMostRevisionsPerStep * tape_.steps.size();
  bool is_feasible = true;
  for (; head_ < tail_; ++head_) {
    if (head_ % kRevisionsPerCheck == 0) interruption_point(kWorkPerRevision * kRevisionsPerCheck);
    const Index step = queue_[head_ & (queue_.size() - 1)];
    if (is_feasible && head_ < limit) is_feasible = revise(step);
    is_queued_[step] = 0;
  }
  return is_feasible;
}

void Propagation::undo() {
  for (; head_ < tail_; ++head_) is_queued_[queue_[head_ & (queue_.size() - 1)]] = 0;
  for (const auto& [step, before] : std::views::reverse(changes_)) values_[step] = before;
  changes_.clear();
}

// Whether the step's argument may lie outside its function's domain, which then narrows the
// argument.
bool Propagation::may_leave_domain(const Tape::Step& step) const {
  return step.kind == Tape::Kind::unary && step.exponent == 0 &&
         !step.unary->is_defined(values_[tape_.arguments[step.first].step]);
}

bool Propagation::revise(Index index) {
  const Tape::Step& step = tape_.steps[index];
  revisions_ += 2 + step.last - step.first;
  if (step.kind == Tape::Kind::sum) return revise_sum(index);
  const Interval unconstrained = forward(index);
  const bool is_entailed = values_[index].contains(unconstrained);
  if (unconstrained.is_empty() || !narrow(index, unconstrained)) return false;
  if (is_entailed && !may_leave_domain(step)) return true;
  const Interval value = values_[index];
  const Index x = tape_.arguments[step.first].step;
  if (step.kind == Tape::Kind::unary) return narrow(x, step.unary->preimage(values_[x], value));
  const Index y = tape_.arguments[step.first + 1].step;
  if (step.kind == Tape::Kind::product)
    return narrow(x, branchless_factor(values_[x], values_[y], value)) &&
           narrow(y, branchless_factor(values_[y], values_[x], value));
  const Pair both = step.binary->preimage({values_[x], values_[y]}, value);
  return narrow(x, both[0]) && narrow(y, both[1]);
}

bool Propagation::revise_sum(Index index) {
  const Tape::Step& step = tape_.steps[index];
  const BranchlessSums::Sum sum = sums_.evaluate(index, step, values_);
  if (!sum.is_usable()) {
    const Interval unconstrained = value_of(tape_, step, values_);
    const bool is_entailed = values_[index].contains(unconstrained);
    return narrow(index, unconstrained) && (is_entailed || narrow_terms(step, values_[index]));
  }
  if (!narrow(index, sum.value)) return false;
  // The backward step. No term can exceed its low end by more than the sum can (`rise`), nor lie
  // below its high end by more than the sum can (`fall`). The margins cover the rounding here and
  // the width of the factor, on bounds that are at most as large as the rise and the low ends.
  const Interval value = values_[index];
  const double rise = (value.high - sum.value.low) * (1 + 2 * sum.rounding) + 2 * sum.low_error;
  const double fall = (sum.value.high - value.low) * (1 + 2 * sum.rounding) + 2 * sum.high_error;
  const double slack = std::min(rise, fall);
  if (sum.widest <= slack) return true;
  for (const BranchlessSums::Term& term : sums_.terms_of(step)) {
    const Interval part = term.of(values_[term.step]);
    if (part.width() <= slack) continue;
    const double a = (part.high - fall) * term.reciprocal;
    const double b = (part.low + rise) * term.reciprocal;
    if (!narrow(term.step, {std::min(a, b) - kUnderflow, std::max(a, b) + kUnderflow}))
      return false;
  }
  return true;
}

// The backward step of a sum in interval arithmetic: slower, but valid for terms of any size.
bool Propagation::narrow_terms(const Tape::Step& step, Interval value) {
  const std::span<const Tape::Argument> terms = tape_.arguments_of(step);
  partial_sums_.resize(terms.size());
  Interval before = step.constant;
  for (std::size_t k = 0; k < terms.size(); ++k) {
    partial_sums_[k] = before;
    before += scaled(terms[k].factor, values_[terms[k].step]);
  }
  for (std::size_t k = terms.size(); k-- > 0;) {
    const auto& [term, factor] = terms[k];
    const Interval rest = value - partial_sums_[k];
    if (!narrow(term, abs(factor) == Interval(1) ? scaled(factor, rest)
                                                 : solve_product(values_[term], factor, rest)))
      return false;
    value -= scaled(factor, values_[term]);
  }
  return true;
}

}  // namespace rootbox::solver
