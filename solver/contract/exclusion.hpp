// Rejects a box on which a row's interval misses its range, and shrinks nothing.
#pragma once

#include <span>
#include <utility>

#include "contract/contractor.hpp"
#include "tape/evaluator.hpp"

namespace rootbox::solver {

class Exclusion final : public Contractor {
 public:
  explicit Exclusion(Tape tape) : tape_(std::move(tape)), evaluator_(tape_) {}

  bool contract(Box& box) override { return evaluator_.evaluate(box) && evaluator_.may_hold(); }

  [[nodiscard]] const Tape& tape() const { return tape_; }
  /// After `contract`: the steps' plain intervals on the box.
  [[nodiscard]] std::span<const Interval> values() const { return evaluator_.values(); }

 private:
  Tape tape_;
  Evaluator evaluator_;
};

}  // namespace rootbox::solver
