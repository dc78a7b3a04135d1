// Forward-backward constraint propagation: HC4 (Benhamou, Goualard, Granvilliers and Puget, 1999),
// on one expression graph for all constraints (Schichl and Neumaier, 2005). To revise a step is to
// narrow its value by its arguments, and its arguments by its value. Steps are revised until little
// changes. Constraints share their common steps, so narrowing a term in one narrows it in all.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "contract/branchless_arithmetic.hpp"
#include "contract/contractor.hpp"

namespace rootbox::solver {

class Propagation final : public Contractor {
 public:
  explicit Propagation(Tape tape);

  bool contract(Box& box) override;

  [[nodiscard]] const Tape& tape() const { return tape_; }
  /// After `contract`: encloses each step's value at every solution in the box.
  [[nodiscard]] std::span<const Interval> values() const { return values_; }
  /// Narrows the box to the unknowns' values.
  void store(Box& box) const;

  /// Keeps only the solutions at which `step` lies in `range`. False: there is none.
  bool narrow(Index step, Interval range) {
    return range.contains(values_[step]) || change(step, range);
  }
  /// Propagates the changes that `narrow` made. False: there is no solution.
  bool propagate();

  /// The number of revisions since construction, each weighted by the size of its step.
  [[nodiscard]] std::size_t revisions() const { return revisions_; }

  struct Change {
    Index step;
    Interval before;
  };
  /// The trail for backtracking: what has changed since `keep`, oldest first. `undo` reverts it.
  [[nodiscard]] std::span<const Change> changes() const { return changes_; }
  void keep() { changes_.clear(); }
  void undo();

 private:
  [[nodiscard]] bool may_leave_domain(const Tape::Step& step) const;
  [[nodiscard]] Interval forward(Index index);
  void suspend_entailed_steps();
  bool change(Index step, Interval range);
  bool revise(Index index);
  bool revise_sum(Index index);
  bool narrow_terms(const Tape::Step& step, Interval value);
  void enqueue(Index step);

  Tape tape_;
  BranchlessSums sums_;
  std::vector<Indices> dependents_;  // By step: those to revise when it changes, itself included.
  std::vector<Interval> values_;
  std::vector<Change> changes_;
  Indices queue_;  // A ring buffer, whose size is a power of two.
  std::size_t head_ = 0;
  std::size_t tail_ = 0;
  std::vector<std::uint8_t> is_queued_;

  std::size_t revisions_ = 0;
  std::vector<Interval> partial_sums_;
};

}  // namespace rootbox::solver
