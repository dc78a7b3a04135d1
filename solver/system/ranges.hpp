// Encloses the range of the left side of each constraint over the domain in four ways: by the
// natural interval extension, hyperplane arithmetic, the Bernstein polytope and the tensor
// Bernstein form.
#pragma once

#include <optional>
#include <vector>

#include "interval/interval.hpp"
#include "rootbox/options.hpp"
#include "rootbox/system.hpp"

namespace rootbox::solver {

/// A bound is missing where its method does not apply: all four if the side is nowhere defined, all
/// but the first on an unbounded domain, and the last unless it is a polynomial with a small
/// tensor.
struct Ranges {
  std::optional<Interval> intervals;
  std::optional<Interval> hyperplanes;
  std::optional<Interval> polytope;
  std::optional<Interval> tensor;
};

struct RangeList {
  std::vector<Ranges> constraints;
  /// False if a limit was reached. The constraints that were left then have no bounds.
  bool is_complete = true;
};

/// Of the options, only the time limit and cancellation count.
RangeList ranges_of(const System& system, const Options& options = {});

}  // namespace rootbox::solver
