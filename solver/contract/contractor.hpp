// Contractors, which shrink a box without losing a solution, and their combinators (Chabert and
// Jaulin, "Contractor programming", 2009).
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

  /// Shrinks the box and keeps every solution in it. False: the box is proved to hold none. After
  /// false, or if this throws Interrupted, the box's contents are meaningless.
  virtual bool contract(Box& box) = 0;
};

/// Shared, since several stages of a strategy may use the same contractor.
using AnyContractor = std::shared_ptr<Contractor>;

/// The composition: each of `steps` in turn.
AnyContractor sequence(std::vector<AnyContractor> steps);

/// Runs `cheap`, and then `costly` unless `cheap` gained `kWorthRepeating` halvings.
AnyContractor fallback(AnyContractor cheap, AnyContractor costly);

/// Runs a costly `step` only where it is likely to pay: if the box's expected work is about that of
/// one call, or many times more if recent calls gained little. `step` must charge its work to the
/// budget.
AnyContractor adaptive(AnyContractor step, Budget& budget, double first_guess_of_work);

/// Rejects the boxes that `step` rejects, and shrinks none.
AnyContractor only_rejecting(AnyContractor step);

/// Repeats `step` while some side shrinks to less than `ratio` of its width, for a few rounds.
AnyContractor fixpoint(AnyContractor step, double ratio);

/// How many bisections a contraction is worth: about log2 of the ratio of the volumes.
double halvings(const Box& before, const Box& after);
/// A box that has shrunk by this many halvings is contracted again before it is split.
inline constexpr double kWorthRepeating = 3;

/// Whether `after`, a subset of `before`, has less than `ratio` of its width. An unbounded interval
/// has shrunk if an infinite end became finite, or if its finite end moved by 1 - `ratio` of that
/// end's magnitude.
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
