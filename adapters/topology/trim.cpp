#include "topology/trim.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <utility>

namespace rootbox::adapters {

Ranges ranges_around(const Loops& loops, const Ranges& natural) {
  Box3 box = solver::kEmptyBox;
  for (const Loop& loop : loops) {
    for (const TrimCurve& curve : loop) box = hull(box, curve.pcurve.bounds());
  }
  const auto with_margin = [](Interval range, Interval ends) {
    // Files give the latitude of a pole to ten digits or so.
    constexpr double kRounding = 1e-9;
    Interval wide = widened(range, kRangeMargin * range.width());
    if (std::abs(range.low - ends.low) <= kRounding || range.low > ends.low)
      wide.low = std::max(wide.low, ends.low);
    if (std::abs(range.high - ends.high) <= kRounding || range.high < ends.high)
      wide.high = std::min(wide.high, ends.high);
    return wide.is_empty() ? range : wide;
  };
  return {with_margin(box.x, natural[0]), with_margin(box.y, natural[1])};
}

solver::Side Trim::locate(Interval u, Interval v) const {
  const solver::TrimmingRegion& region = region_.get([&] {
    std::vector<std::vector<Patch>> arcs;
    for (const Loop& loop : loops_) {
      arcs.emplace_back();
      for (const TrimCurve& curve : loop)
        std::ranges::move(arcs_of(curve), std::back_inserter(arcs.back()));
    }
    return solver::TrimmingRegion(std::move(arcs));
  });
  const solver::Side side = region.locate(u, v);
  if (side == solver::Side::boundary || !are_all_holes_) return side;
  return side == solver::Side::inside ? solver::Side::outside : solver::Side::inside;
}

}  // namespace rootbox::adapters
