// The left side of each constraint, bounded over the domain in four ways.
#pragma once

#include <optional>
#include <vector>

#include "interval/interval.hpp"
#include "rootbox/system.hpp"

namespace rootbox::solver {

/// A bound is missing where its method does not apply: all four if the side is nowhere defined, all
/// but the first on an endless domain, and the last unless it is a polynomial with a small tensor.
struct Ranges {
  std::optional<Interval> intervals;
  std::optional<Interval> hyperplanes;
  std::optional<Interval> polytope;
  std::optional<Interval> tensor;
};

std::vector<Ranges> ranges_of(const System& system);

}  // namespace rootbox::solver
