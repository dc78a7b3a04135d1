#include "contract/propagation.hpp"

#include <utility>

#include "expression/evaluator.hpp"
#include "interval/preimage.hpp"

namespace rootbox::solver {
namespace {

// A change is passed on when it leaves less than this much.
constexpr double kWorthPassingOn = 0.9;
// Near a root, propagation can creep on for long where a linear step would finish at once.
constexpr std::size_t kMostRevisionsPerStep = 16;

}  // namespace

Propagation::Propagation(Tape tape)
    : tape_(std::move(tape)),
      users_(tape_.steps.size()),
      values_(tape_.steps.size()),
      is_queued_(tape_.steps.size()) {
  for (Index i = 0; i < tape_.steps.size(); ++i) {
    for (const Tape::Argument& argument : tape_.arguments_of(tape_.steps[i])) {
      users_[argument.step].push_back(i);
    }
  }
}

bool Propagation::contract(Box& box) {
  undo();
  Index i = 0;
  for (; i < tape_.unknowns.size(); ++i) values_[i] = box[tape_.unknowns[i]];
  for (; i < tape_.steps.size(); ++i) {
    values_[i] = value_of(tape_, tape_.steps[i], values_);
    if (values_[i].is_empty()) return false;
  }
  for (const Tape::Row& row : tape_.rows) {
    values_[row.step] = intersection(values_[row.step], row.range);
    if (values_[row.step].is_empty()) return false;
  }
  for (const Tape::Row& row : tape_.rows) wake(row.step);
  while (i-- > tape_.unknowns.size()) {
    if (may_leave_domain(tape_.steps[i])) wake(i);
  }
  if (!propagate()) return false;
  keep();
  store(box);
  return true;
}

void Propagation::store(Box& box) const {
  for (std::size_t i = 0; i < tape_.unknowns.size(); ++i) box[tape_.unknowns[i]] = values_[i];
}

void Propagation::wake(Index step) {
  if (is_queued_[step] != 0 || step == current_ || step < tape_.unknowns.size()) return;
  is_queued_[step] = 1;
  queue_.push_back(step);
}

bool Propagation::narrow(Index step, Interval range) {
  const Interval before = values_[step];
  if (range.contains(before)) return true;
  const Interval after(std::max(before.low, range.low), std::min(before.high, range.high));
  if (after.is_empty()) return false;
  changes_.push_back({step, before});
  values_[step] = after;
  if (has_shrunk(before, after, kWorthPassingOn)) {
    wake(step);
    for (const Index user : users_[step]) wake(user);
  }
  return true;
}

bool Propagation::propagate() {
  const std::size_t limit = kMostRevisionsPerStep * tape_.steps.size();
  bool is_feasible = true;
  for (std::size_t next = 0; next < queue_.size(); ++next) {
    current_ = queue_[next];
    is_queued_[current_] = 0;
    if (is_feasible && next < limit) is_feasible = revise(current_);
  }
  queue_.clear();
  current_ = kNone;
  return is_feasible;
}

void Propagation::undo() {
  for (const Index step : queue_) is_queued_[step] = 0;
  queue_.clear();
  for (; !changes_.empty(); changes_.pop_back()) {
    values_[changes_.back().step] = changes_.back().before;
  }
}

bool Propagation::may_leave_domain(const Tape::Step& step) const {
  return step.kind == Tape::Kind::unary &&
         !step.unary->is_defined(values_[tape_.arguments[step.first].step]);
}

bool Propagation::revise(Index index) {
  ++revisions_;
  const Tape::Step& step = tape_.steps[index];
  const Interval unconstrained = value_of(tape_, step, values_);
  if (unconstrained.is_empty()) return false;
  const bool tells_nothing = values_[index].contains(unconstrained);
  if (!narrow(index, unconstrained)) return false;
  if (tells_nothing && !may_leave_domain(step)) return true;
  return narrow_arguments(step, values_[index], unconstrained);
}

bool Propagation::narrow_arguments(const Tape::Step& step, Interval value, Interval unconstrained) {
  if (step.kind == Tape::Kind::sum) return narrow_terms(step, value, unconstrained);
  const Index x = tape_.arguments[step.first].step;
  if (step.kind == Tape::Kind::unary) return narrow(x, step.unary->preimage(values_[x], value));
  const Index y = tape_.arguments[step.first + 1].step;
  if (step.kind == Tape::Kind::product) {
    return narrow(x, solve_product(values_[x], values_[y], value)) &&
           narrow(y, solve_product(values_[y], values_[x], value));
  }
  const Pair both = step.binary->preimage({values_[x], values_[y]}, value);
  return narrow(x, both[0]) && narrow(y, both[1]);
}

bool Propagation::narrow_terms(const Tape::Step& step, Interval value, Interval unconstrained) {
  // Only a term that is wider than the sum's slack can shrink.
  const std::span<const Tape::Argument> terms = tape_.arguments_of(step);
  const double slack = std::min(value.high - unconstrained.low, unconstrained.high - value.low);
  const auto is_loose = [&](const Tape::Argument& term) {
    return !(term.factor.magnitude() * values_[term.step].width() <= slack && slack < kInfinity);
  };
  if (std::ranges::none_of(terms, is_loose)) return true;

  partial_sums_.resize(terms.size());
  Interval before = step.constant;
  for (std::size_t k = 0; k < terms.size(); ++k) {
    partial_sums_[k] = before;
    before += scaled(terms[k].factor, values_[terms[k].step]);
  }
  for (std::size_t k = terms.size(); k-- > 0;) {
    const auto& [term, factor] = terms[k];
    if (is_loose(terms[k])) {
      const Interval rest = value - partial_sums_[k];
      const bool is_unit = abs(factor) == Interval(1);
      if (!narrow(term,
                  is_unit ? scaled(factor, rest) : solve_product(values_[term], factor, rest))) {
        return false;
      }
    }
    value -= scaled(factor, values_[term]);
  }
  return true;
}

}  // namespace rootbox::solver
