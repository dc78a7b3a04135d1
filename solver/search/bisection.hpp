// Where to cut a box of the general problem.
#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <vector>

#include "tape/evaluator.hpp"

namespace rootbox::solver {

/// Whether the side is wider than the tolerance, and than a few doubles.
inline bool can_split(Interval side, double tolerance) {
  return side.width() > tolerance &&
         !(side.width() <= 16 * kRoundoff * side.magnitude() && side.is_bounded());
}

/// A point strictly inside a side that `can_split`.
double split_point(Interval side);

/// Ranks a tape's own unknowns by their share in the width of each row, summed over the rows.
class Smear {
 public:
  explicit Smear(Tape tape);

  [[nodiscard]] const Tape& tape() const { return tape_; }
  /// One score for each own unknown. An endless side outranks all others.
  std::span<const double> scores(const Box& box);

 private:
  Tape tape_;
  Evaluator evaluator_;
  std::vector<double> scores_;
};

}  // namespace rootbox::solver
