// The exclusion test (Moore, "Interval Analysis", 1966): rejects a box on which a constraint's
// natural interval extension misses the required range. It shrinks nothing.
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
  /// After `contract`: each step's natural interval extension on the box.
  [[nodiscard]] std::span<const Interval> values() const { return evaluator_.values(); }

 private:
  Tape tape_;
  Evaluator evaluator_;
};

}  // namespace rootbox::solver
