#include "intersect/segment_primitive.hpp"

#include <algorithm>
#include <cmath>

#include "intersect/segment_recorder.hpp"

namespace rootbox::solver {
namespace {

using Core = Primitive::Core;
using Kind = Primitive::Kind;
using Sample = LocalSegment::Sample;

// Each step returns false if it cannot decide.
class SegmentSearch {
 public:
  SegmentSearch(const LocalSegment& line, CurveCrossings crossings, std::vector<PatchHit>& hits)
      : line_(line), primitive_(*line.primitive), recorder_(line, crossings, hits) {}

  bool run() {
    if (!(line_.error < line_.tolerance / 8 && line_.speed > 0)) return false;
    if (primitive_.core() == Core::circle) return search_ring();
    // The ends are put well past the primitive's, so that a hit on its border is not on them.
    constexpr double kShareOfRange = 1e-3;
    const Interval range = line_.over_ranges(kShortReach * line_.band, kShareOfRange);
    return range.is_empty() || search_convex(primitive_, range);
  }

 private:
  // The squared speed at which the line moves past a point or an axis, and the t that is nearest.
  struct Passing {
    double squared_speed;
    double t;
  };
  [[nodiscard]] Passing passing(const Primitive& shape) const {
    const Vec3 step{line_.step.x, line_.step.y, shape.core() == Core::point ? line_.step.z : 0};
    const double squared = dot(step, step);
    return {squared, squared > 0 ? -dot(line_.start, step) / squared : 0};
  }

  // Where the distance is least on the whole line. It is infinite if the distance is monotone.
  [[nodiscard]] double lowest(const Primitive& shape) const {
    if (shape.kind == Kind::plane) return line_.step.z > 0 ? -kInfinity : kInfinity;
    const auto [squared_speed, t] = passing(shape);
    if (shape.kind != Kind::cone) return t;
    const double climb = shape.sine * line_.step.z / shape.cosine;
    if (squared_speed <= climb * climb) return climb > 0 ? kInfinity : -kInfinity;
    return t + climb * shape.elevation(line_.at(t)).from_axis /
                   std::sqrt(squared_speed * (squared_speed - climb * climb));
  }

  bool search_convex(const Primitive& shape, Interval range) {
    const double lowest_t = lowest(shape);
    const Sample low = line_.sample(shape, std::clamp(lowest_t, range.low, range.high));
    // A cone's minimum is ill-conditioned, so its tangent there gives the bound.
    const double least = shape.kind != Kind::cone
                             ? low.distance
                             : low.distance + std::min(low.slope * (range.low - low.t),
                                                       low.slope * (range.high - low.t));
    if (least > line_.band) return true;
    const std::array ends{line_.sample(shape, range.low), line_.sample(shape, range.high)};
    if (std::max(ends[0].distance, ends[1].distance) < -line_.band) return true;
    if (low.distance < -kClear * line_.band) {
      return std::ranges::all_of(ends, [&](const Sample& end) {
        return end.distance < -kClear * line_.band ||
               (end.distance > kClear * line_.band && add_root(shape, end, low));
      });
    }
    if (least < -line_.tolerance) return false;
    if (&shape == &primitive_ && shape.core() != Core::point) {
      const Interval exact = line_.over_ranges(shape.is_surface() ? line_.band : 0);
      const auto is_on = [&](double t) {
        return std::abs(line_.sample(shape, t).distance) <= line_.tolerance;
      };
      if (!exact.is_empty() && exact.width() * line_.speed > kShortReach * line_.band &&
          is_on(exact.low) && is_on(exact.high))
        return recorder_.add_overlap(exact);
    }
    if (shape.core() >= Core::plane || (shape.is_surface() && low.t != lowest_t)) return false;
    return add_touch(shape, low, range);
  }

  // The zero between an end outside and the lowest point inside.
  bool add_root(const Primitive& shape, const Sample& outside, const Sample& inside) {
    constexpr int kMostSteps = 30;
    double t = outside.t;
    if (shape.core() < Core::plane) {
      const auto [squared_speed, nearest] = passing(shape);
      const double from_core = shape.elevation(line_.at(nearest)).from_core;
      t = nearest + std::copysign(std::sqrt((shape.radius - from_core) *
                                            (shape.radius + from_core) / squared_speed),
                                  outside.t - inside.t);
    }
    // From outside, Newton's method on a convex function never overshoots.
    Sample root = shape.kind == Kind::plane ? outside : line_.sample(shape, t);
    for (int count = 0; count < kMostSteps && std::abs(root.distance) > line_.error / 16; ++count)
      root = line_.sample(shape, root.t - root.distance / root.slope);
    const double miss = std::abs(root.distance) + 2 * line_.error;
    const double side = outside.t > inside.t ? 1 : -1;
    if (!(miss < line_.tolerance && side * root.slope > 0 && side * (root.t - inside.t) > 0))
      return false;
    // The function lies above its tangent on the outer side, and below its chord on the inner one.
    const auto within = [&](double distance) {
      const double outward = padded(distance / std::abs(root.slope));
      const double inward =
          padded(distance * std::abs(root.t - inside.t) / (-inside.distance - miss));
      return root.t + (side > 0 ? Interval(-inward, outward) : Interval(-outward, inward));
    };
    const Interval reach = within(line_.band + miss);
    if (&shape != &primitive_) return recorder_.add_contact(root.t, reach);
    const Elevation place = primitive_.elevation(line_.at(root.t));
    // At a pole or an apex the angle is undefined.
    if (primitive_.is_angle(0) &&
        place.from_axis < kClear * (line_.band + reach.width() * line_.speed))
      return reach.width() * line_.speed <= kShortReach * line_.band &&
             recorder_.add_contact(root.t, reach);
    return recorder_.add_crossing(root, place, within(miss), reach);
  }

  // The line passes a point or an axis at about the primitive's radius.
  bool add_touch(const Primitive& shape, const Sample& low, Interval range) {
    const auto [squared_speed, nearest] = passing(shape);
    if (squared_speed == 0) return false;
    const double from_core = shape.elevation(line_.at(nearest)).from_core;
    const double outer = shape.radius + line_.band;
    const Interval whole =
        grown(nearest,
              std::sqrt(std::max(0.0, (outer - from_core) * (outer + from_core)) / squared_speed));
    Interval reach = hull(intersection(whole, range), low.t);
    if (reach.width() * line_.speed <= kShortReach * line_.band)
      return recorder_.add_contact(low.t, reach);
    // A long contact that the primitive's end cuts short may be an overlap.
    const Interval exact = &shape == &primitive_ ? line_.over_ranges(line_.band) : range;
    if (!exact.contains(whole) || shape.kind == Kind::sphere) return false;
    if (shape.kind == Kind::cylinder && !recorder_.cut_to_angles(reach, low.t, shape.radius))
      return false;
    return reach.is_empty() || recorder_.add_contact(low.t, reach);
  }

  // A circle or a torus lies between two planes, and between two cylinders round its axis.
  bool search_ring() {
    const double thickness = primitive_.radius + line_.band;
    const Interval slab =
        clipped(line_.range, line_.start.z, line_.step.z, {-thickness, thickness});
    if (slab.is_empty()) return true;
    Primitive cylinder;
    cylinder.kind = Kind::cylinder;
    cylinder.radius = primitive_.major;
    const auto outward = [&](double t) { return line_.sample(cylinder, t).distance; };
    if (outward(std::clamp(lowest(cylinder), slab.low, slab.high)) > thickness ||
        std::max(outward(slab.low), outward(slab.high)) < -thickness)
      return true;
    if (primitive_.is_surface()) return false;
    if (slab.width() * line_.speed > kShortReach * line_.band) return search_convex(cylinder, slab);
    // Across the short slab, the way to the circle is linear in t.
    const Sample middle = line_.sample(cylinder, slab.middle());
    const double shift = (middle.distance * middle.slope + line_.at(middle.t).z * line_.step.z) /
                         (middle.slope * middle.slope + line_.step.z * line_.step.z);
    return recorder_.add_contact(std::clamp(middle.t - shift, slab.low, slab.high), slab);
  }

  const LocalSegment& line_;
  const Primitive& primitive_;
  SegmentRecorder recorder_;
};

}  // namespace

bool find_segment_hits(const Segment& segment, const Primitive& primitive, double tolerance,
                       CurveCrossings crossings, std::vector<PatchHit>& hits) {
  hits.clear();
  const LocalSegment line(segment, primitive, tolerance);
  return SegmentSearch(line, crossings, hits).run();
}

}  // namespace rootbox::solver
