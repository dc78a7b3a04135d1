#include "topology/trim.hpp"

#include <algorithm>
#include <cmath>

#include <utility>

namespace rootbox::adapters {
namespace {

// False unless the conic is a line, or a circle up to rounding.
bool add_in_closed_form(const Conic& conic, double from, double to, solver::TrimmingLoops& loops) {
  const Vec3 origin = middle(conic.origin);
  const Vec3 x = middle(conic.x);
  const double shift = length(radius(conic.origin));
  if (conic.kind == Conic::Kind::line) {
    const double far = std::max(std::abs(from), std::abs(to));
    loops.add_segment(origin + from * x, origin + to * x,
                      shift + far * (length(radius(conic.x)) + 4 * solver::kRoundoff * length(x)));
    return true;
  }
  if (conic.kind != Conic::Kind::ellipse) return false;
  const Vec3 y = middle(conic.y);
  const double sense = cross(x, y).z < 0 ? -1 : 1;
  const double ovality = length(y - sense * Vec3{-x.y, x.x, 0});
  // As a share of the radius: the rounding of a projection onto a plane.
  constexpr double kLargestOvality = 1e-14;
  if (!(ovality < kLargestOvality * length(x))) return false;
  const double phase = std::atan2(x.y, x.x);
  loops.add_circular_arc(origin, length(x), phase + sense * from, phase + sense * to,
                         shift + ovality + length(radius(conic.x)) + length(radius(conic.y)));
  return true;
}

solver::TrimmingRegion region_of(const Loops& loops) {
  std::size_t curves = 0;
  for (const Loop& loop : loops) curves += loop.size();
  // A hole is mostly one circle, in four or five arcs.
  solver::TrimmingLoops arcs(curves + 4 * loops.size());
  for (const Loop& loop : loops) {
    for (const TrimCurve& curve : loop) {
      const Conic* conic = curve.pcurve.curve()->conic();
      const auto [low, high] = curve.pcurve.ranges()[0];
      if (conic != nullptr && add_in_closed_form(*conic, curve.reversed ? high : low,
                                                 curve.reversed ? low : high, arcs))
        continue;
      for (Patch& arc : arcs_of(curve)) arcs.add_curve(std::move(arc));
    }
    arcs.close_loop();
  }
  return solver::TrimmingRegion(std::move(arcs));
}

}  // namespace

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
  const solver::TrimmingRegion& region = region_.get([&] { return region_of(loops_); });
  const solver::Side side = region.locate(u, v);
  if (side == solver::Side::boundary || !are_all_holes_) return side;
  return side == solver::Side::inside ? solver::Side::outside : solver::Side::inside;
}

}  // namespace rootbox::adapters
