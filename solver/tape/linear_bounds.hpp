// Hyperplane arithmetic on a tape: two parallel hyperplanes that enclose each row.
//
// Each step is a linear function of its arguments plus a remainder. A distinct nonlinear step has
// one remainder, shared by all rows that use it, so that remainders cancel when rows are combined.
#pragma once

#include <span>
#include <vector>

#include "algebra/linear_form.hpp"
#include "tape/tape.hpp"

namespace rootbox::solver {

/// The linear forms have one variable z in [-1, 1] for each unknown, scaled to its interval, and
/// one for the remainder of each nonlinear step.
class LinearBounds {
 public:
  /// `tape` must outlive this object.
  explicit LinearBounds(const Tape& tape);

  /// Linearizes every step. The forms are then valid at every point at which each step's value lies
  /// in `values`.
  void update(std::span<const Interval> values);

  /// Sets `form` to enclose a weighted sum of steps. `below` lists those steps and all on which
  /// they depend, in descending order. False if the form is unbounded.
  bool form_of(std::span<const Entry<Interval>> sum, std::span<const Index> below,
               LinearForm& form);
  bool form_of(const Tape::Row& row, LinearForm& form);

  /// The values of an unknown for which its z lies in `z`.
  [[nodiscard]] Interval unscaled(Index unknown, Interval z) const {
    return centres_[unknown] + radii_[unknown] * z;
  }

 private:
  // Sets the step's slopes, and encloses value - sum of slope * (argument - argument's centre).
  // `own` encloses the step's value.
  Interval offset_of(const Tape::Step& step, std::span<const Interval> values, Interval own);
  Interval offset_of_sum(const Tape::Step& step, std::span<const Interval> values);
  Interval offset_of_pair(const Tape::Step& step, Pair x, Interval own);

  const Tape& tape_;
  // A step is its centre, plus its slopes times (argument - centre), plus its radius times its z.
  std::vector<double> centres_;
  std::vector<double> radii_;
  std::vector<double> slopes_;
  std::vector<Interval> weights_;
};

}  // namespace rootbox::solver
