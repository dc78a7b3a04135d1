// Forward-backward propagation: each step's value narrows its arguments' and is narrowed by them,
// until little changes. Steps are shared, so what one row learns of a term, all rows know.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "contract/contractor.hpp"
#include "expression/tape.hpp"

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
  bool narrow(Index step, Interval range);
  /// Draws the consequences of `narrow`. False: there is no solution.
  bool propagate();

  /// How many steps it has revised, ever.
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
  bool revise(Index index);
  bool narrow_arguments(const Tape::Step& step, Interval value, Interval unconstrained);
  bool narrow_terms(const Tape::Step& step, Interval value, Interval unconstrained);
  void wake(Index step);

  static constexpr Index kNone = ~Index{0};

  Tape tape_;
  std::vector<std::vector<Index>> users_;
  std::vector<Interval> values_;
  std::vector<Change> changes_;
  std::vector<Index> queue_;
  std::vector<std::uint8_t> is_queued_;
  Index current_ = kNone;
  std::size_t revisions_ = 0;
  std::vector<Interval> partial_sums_;
};

}  // namespace rootbox::solver
