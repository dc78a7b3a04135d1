// A straight segment in a primitive's frame, with the bounds on its rounding errors.
#pragma once

#include <algorithm>

#include "intersect/segment_primitive.hpp"

namespace rootbox::solver {

/// In widths of the tolerance band. A distance this large has a sure sign, and a reach this short
/// is one point to all that follows.
inline constexpr double kClear = 4;
inline constexpr double kShortReach = 64;

/// The part of `range` in which start + t slope lies in `wanted`.
inline Interval clipped(Interval range, double start, double slope, Interval wanted) {
  if (slope == 0) return wanted.contains(start) ? range : Interval::empty();
  const double one = (wanted.low - start) / slope;
  const double other = (wanted.high - start) / slope;
  return intersection(range, {std::min(one, other), std::max(one, other)});
}

inline Interval grown(Interval range, double margin) {
  return {range.low - margin, range.high + margin};
}

struct LocalSegment {
  LocalSegment(const Segment& segment, const Primitive& target, double own_tolerance)
      : primitive(&target),
        range(segment.range),
        start(target.local(segment.origin)),
        step(target.local_vector(segment.direction)),
        speed(length(step)),
        error(segment.error + target.error_within(length(start) + speed * range.magnitude())),
        tolerance(own_tolerance),
        band(kToleranceBand * tolerance + kBandErrors * error) {}

  /// The signed distance from a shape at t, and its derivative.
  struct Sample {
    double t;
    double distance;
    double slope;
  };

  [[nodiscard]] Vec3 at(double t) const { return start + t * step; }

  [[nodiscard]] Sample sample(const Primitive& shape, double t) const {
    const Elevation elevation = shape.elevation(at(t));
    return {t, elevation.distance, dot(elevation.normal, step)};
  }

  /// The part of the segment whose feet are within the primitive's straight parameters, give or
  /// take a margin and a share of their widths.
  [[nodiscard]] Interval over_ranges(double margin, double share = 0) const {
    const auto wide = [&](Interval side) {
      return grown(side, side.is_bounded() ? margin + share * side.width() : margin);
    };
    const auto [u, v] = primitive->ranges;
    if (primitive->kind == Primitive::Kind::line) return clipped(range, start.z, step.z, wide(u));
    if (primitive->kind == Primitive::Kind::plane) {
      const Interval across = clipped(range, start.x, step.x, wide(u));
      return across.is_empty() ? across : clipped(across, start.y, step.y, wide(v));
    }
    if (primitive->core() == Primitive::Core::point) return range;
    return clipped(range, start.z, step.z,
                   wide({v.low * primitive->cosine, v.high * primitive->cosine}));
  }

  const Primitive* primitive;
  Interval range;
  Vec3 start;
  Vec3 step;
  double speed;
  double error;
  double tolerance;
  double band;  ///< The width of the tolerance band, with the errors.
};

}  // namespace rootbox::solver
