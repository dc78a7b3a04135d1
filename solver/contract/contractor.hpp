// The one contract of everything that shrinks a box, and the ways to combine such things.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "expression/graph.hpp"
#include "interval/box.hpp"

namespace rootbox::solver {

class Contractor {
 public:
  virtual ~Contractor() = default;

  /// Shrinks the box and keeps every solution in it. False: it is proved to hold none, and what is
  /// left in it means nothing.
  virtual bool contract(Box& box) = 0;
};

using AnyContractor = std::unique_ptr<Contractor>;

/// Each of `steps` in turn.
AnyContractor sequence(std::vector<AnyContractor> steps);

template <class... Steps>
AnyContractor sequence(std::unique_ptr<Steps>... steps) {
  std::vector<AnyContractor> all;
  (all.push_back(std::move(steps)), ...);
  return sequence(std::move(all));
}

/// `step` again and again, while some side shrinks to less than `ratio` of its width.
AnyContractor fixpoint(AnyContractor step, double ratio);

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
