// The one contract of everything that shrinks a box, and the ways to combine such things.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "expression/graph.hpp"
#include "interval/box.hpp"
#include "limits/budget.hpp"

namespace rootbox::solver {

class Contractor {
 public:
  virtual ~Contractor() = default;

  /// Shrinks the box and keeps every solution in it. False: it is proved to hold none, and what is
  /// left in it means nothing. Nor does it if this throws Interrupted.
  virtual bool contract(Box& box) = 0;
};

/// Stages may share one.
using AnyContractor = std::shared_ptr<Contractor>;

/// Each of `steps` in turn.
AnyContractor sequence(std::vector<AnyContractor> steps);

/// `cheap`, and then `costly` unless the first is worth repeating.
AnyContractor fallback(AnyContractor cheap, AnyContractor costly);

/// A costly `step`, which charges its work to the budget. It runs on a box only if the work at
/// stake there is of the order of its own, or many times that if it has lately gained little.
AnyContractor adaptive(AnyContractor step, Budget& budget, double first_guess_of_work);

/// Rejects the boxes that `step` rejects, and shrinks none.
AnyContractor only_rejecting(AnyContractor step);

/// `step` again and again, while some side shrinks to less than `ratio` of its width.
AnyContractor fixpoint(AnyContractor step, double ratio);

/// How many splits a box's shrinking is worth.
double halvings(const Box& before, const Box& after);
/// A box that has shrunk by this many is contracted again before it is split.
inline constexpr double kWorthRepeating = 3;

/// Whether `after`, a part of `before`, is less than `ratio` of it. An end that is infinite has
/// shrunk when it becomes finite, and the other end when it moves by that much of its size.
inline bool has_shrunk(Interval before, Interval after, double ratio) {
  const double width = before.width();
  if (width < kInfinity) return after.width() < ratio * width;
  if (after.width() < kInfinity) return true;
  const auto moved = [&](double from, double to) {
    return from != to && !(std::abs(to - from) < (1 - ratio) * std::abs(from));
  };
  return moved(before.low, after.low) || moved(before.high, after.high);
}

}  // namespace rootbox::solver
