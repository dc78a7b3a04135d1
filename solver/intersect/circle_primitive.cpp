#include "intersect/circle_primitive.hpp"

#include <algorithm>
#include <cmath>

#include "intersect/overlap.hpp"

namespace rootbox::solver {
namespace {

using Kind = Primitive::Kind;

void add_end(const Primitive& circle, double t, const Primitive& other, const Parameters& at,
             const Cell& reach, std::vector<PatchHit>& hits) {
  const double gap = std::abs(other.elevation(other.local(circle.point({t, 0}))).distance);
  hits.push_back({{t, at[0], at[1]}, reach, reach, gap, PatchHit::Kind::sharp_end, {}});
}

void add_on_surface(const Primitive& circle, Interval part, const Primitive& surface,
                    std::vector<PatchHit>& hits) {
  for (const double t : {part.low, part.high}) {
    Parameters at = surface.foot(surface.local(circle.point({t, 0})));
    surface.for_each_copy({at[0], at[1]}, [&](const Square& copy) { at = middle(copy); });
    add_end(circle, t, surface, at, {part, surface.ranges[0], surface.ranges[1]}, hits);
  }
}

// The other circle's angle is the own one, shifted and perhaps reversed. `margin` is the angle of
// the shortest overlap.
bool add_on_circle(const Primitive& circle, Interval part, const Primitive& other, double margin,
                   std::vector<PatchHit>& hits) {
  const double sense =
      dot(cross(circle.axes[0], circle.axes[1]), cross(other.axes[0], other.axes[1])) > 0 ? 1 : -1;
  const double angle = other.foot(other.local(circle.point({part.middle(), 0})))[0];
  bool is_decided = true;
  other.for_each_copy(
      {widened(Interval(angle), part.width() / 2 + margin), Interval(0)}, [&](const Square& copy) {
        const Interval own = widened(Interval(copy[0].middle()), part.width() / 2);
        const Interval common = intersection(own, other.ranges[0]);
        const bool is_short = common.is_empty() || common.width() < margin;
        // Past the seam of a whole circle, the next copy goes on.
        if (is_short && !other.is_whole_along(0)) is_decided = false;
        if (common.is_empty()) return;
        const auto parameter = [&](double u) {
          if (u == own.low || u == own.high)
            return (u == own.low) == (sense > 0) ? part.low : part.high;
          return std::clamp(part.middle() + sense * (u - own.middle()), part.low, part.high);
        };
        const Interval on_arc = hull(Interval(parameter(common.low)), parameter(common.high));
        const Cell reach{
            intersection(widened(on_arc, margin * kToleranceBand / kShortestOverlap), part),
            intersection(widened(common, margin), other.ranges[0]), Interval(0)};
        for (const double u : {common.low, common.high})
          add_end(circle, parameter(u), other, {u, 0}, reach, hits);
      });
  return is_decided;
}

}  // namespace

// The distance depends on the height and on the distance from the axis, and changes no faster than
// they do. A sphere has the circle's axis.
Interval distances_of_circle(const Primitive& circle, const Primitive& other) {
  const Vec3 centre = other.local(circle.origin);
  const Vec3 normal = other.local_vector(circle.axes[2]);
  const Vec3 axis = other.core() == Primitive::Core::point ? normal : Vec3{0, 0, 1};
  const double swing = circle.major * length(cross(normal, axis));
  const double offset = other.kind == Kind::plane ? 0 : length(cross(centre, axis)) + swing;
  return widened(Interval(other.elevation({circle.major, 0, dot(centre, axis)}).distance),
                 padded(swing + offset + circle.error_within(length(circle.origin)) +
                        other.error_within(length(centre) + circle.major)));
}

bool find_arc_overlaps(const Primitive& circle, Interval part, const Primitive& other,
                       double tolerance, std::vector<PatchHit>& hits) {
  hits.clear();
  const double margin = kShortestOverlap * tolerance / circle.major;
  if (!(part.width() > 4 * margin && part.width() < kFullTurn / 2)) return false;
  if (!other.is_surface())
    return other.kind == Kind::circle && add_on_circle(circle, part, other, margin, hits);
  add_on_surface(circle, part, other, hits);
  return true;
}

}  // namespace rootbox::solver
