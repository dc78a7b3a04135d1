// Bisection of a box of a system: which side to split, and where.
#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <vector>

#include "tape/evaluator.hpp"

namespace rootbox::solver {

/// Whether the side is wider than the tolerance, and wide enough to be split in floating point.
inline bool can_split(Interval side, double tolerance) {
  // A side this narrow, relative to its magnitude, holds only a few doubles.
  constexpr double kLeastRelativeWidth = 16 * kRoundoff;
  return side.width() > tolerance &&
         !(side.width() <= kLeastRelativeWidth * side.magnitude() && side.is_bounded());
}

/// A point strictly inside a side that `can_split`.
double split_point(Interval side);

/// The smear heuristic (Kearfott and Novoa, 1990), in the relative form of IBEX's SmearSumRelative.
/// The smear of unknown j in row i is |dF_i/dx_j| times the width of x_j. An unknown's score is its
/// share of each row's total smear, summed over the rows. For an unknown that many rows share,
/// a row counts for less the narrower and the more nearly linear it is.
class Smear {
 public:
  explicit Smear(Tape tape);

  [[nodiscard]] const Tape& tape() const { return tape_; }
  /// One score for each of the tape's own unknowns. An unbounded side outranks all others.
  std::span<const double> scores(const Box& box);

 private:
  Tape tape_;
  Evaluator evaluator_;
  std::vector<double> scores_;
  std::vector<int> row_counts_;  // By unknown: the equations in which it occurs.
};

}  // namespace rootbox::solver
