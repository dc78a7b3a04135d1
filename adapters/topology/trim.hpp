// The region that a face's trimming loops enclose, and where a box of parameters lies in it.
#pragma once

#include <utility>

#include "spatial/trimming_region.hpp"
#include "topology/lazy.hpp"
#include "topology/loops.hpp"

namespace rootbox::adapters {

/// As a share of a range: far above rounding errors, yet it adds next to no surface.
inline constexpr double kRangeMargin = 1e-6;

/// Ranges that enclose the loops, with a margin in which a crossing on the face's border can be
/// proved. The margin is not extended past an end of `natural`, the ranges in which the surface is
/// regular.
Ranges ranges_around(const Loops& loops, const Ranges& natural);

/// The region of the parameter plane that a face covers. All placed copies of a face share one.
class Trim {
 public:
  Trim(Loops loops, bool are_all_holes) : loops_(std::move(loops)), are_all_holes_(are_all_holes) {}

  /// Whether this box of parameters lies inside the region, outside it, or perhaps on its boundary.
  [[nodiscard]] solver::Side locate(Interval u, Interval v) const;

  /// Whether the face reaches to the ends of its surface's ranges, where it has no edges.
  [[nodiscard]] bool has_only_holes() const { return are_all_holes_; }

 private:
  Loops loops_;
  bool are_all_holes_;
  Lazy<solver::TrimmingRegion> region_;
};

}  // namespace rootbox::adapters
