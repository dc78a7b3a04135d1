// Forward-backward propagation: each step's value narrows its arguments' and is narrowed by them,
// until little changes. Steps are shared, so what one row learns of a term, all rows know.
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
  /// After `contract`: the steps' values at every solution in the box.
  [[nodiscard]] std::span<const Interval> values() const { return values_; }
  /// Narrows the box to the unknowns' values.
  void store(Box& box) const;

  /// Keeps only the solutions at which `step` lies in `range`. False: there is none.
  bool narrow(Index step, Interval range) {
    return range.contains(values_[step]) || change(step, range);
  }
  /// Draws the consequences of `narrow`. False: there is no solution.
  bool propagate();

  /// How many steps it has revised, ever, each weighted by its size.
  [[nodiscard]] std::size_t revisions() const { return revisions_; }

  struct Change {
    Index step;
    Interval before;
  };
  /// What has changed since `keep`, oldest first.
  [[nodiscard]] std::span<const Change> changes() const { return changes_; }
  void keep() { changes_.clear(); }
  void undo();

 private:
  [[nodiscard]] bool may_leave_domain(const Tape::Step& step) const;
  [[nodiscard]] Interval forward(Index index);
  bool change(Index step, Interval range);
  bool revise(Index index);
  bool revise_sum(Index index);
  bool narrow_terms(const Tape::Step& step, Interval value);
  void wake(Index step);

  Tape tape_;
  BranchlessSums sums_;
  std::vector<Indices> woken_;  // By a change of each step: itself and its users.
  std::vector<Interval> values_;
  std::vector<Change> changes_;
  Indices queue_;  // A ring, whose size is a power of two.
  std::size_t head_ = 0;
  std::size_t tail_ = 0;
  std::vector<std::uint8_t> is_queued_;

  std::size_t revisions_ = 0;
  std::vector<Interval> partial_sums_;
};

}  // namespace rootbox::solver
