#include "intersect/segment_primitive.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

namespace rootbox::solver {
namespace {

using Core = Primitive::Core;
using Kind = Primitive::Kind;

// In widths of the tolerance band. A distance this large has a sure sign, and a reach this short is
// one point to all that follows.
constexpr double kClear = 4;
constexpr double kShortReach = 64;

// The part of `range` in which start + t slope lies in `wanted`.
Interval clipped(Interval range, double start, double slope, Interval wanted) {
  if (slope == 0) return wanted.contains(start) ? range : Interval::empty();
  const double one = (wanted.low - start) / slope;
  const double other = (wanted.high - start) / slope;
  return intersection(range, {std::min(one, other), std::max(one, other)});
}

Interval grown(Interval range, double margin) { return {range.low - margin, range.high + margin}; }

// The segment in a primitive's frame. Each step returns false if it cannot decide.
class SegmentSearch {
 public:
  SegmentSearch(const Segment& segment, const Primitive& primitive, double tolerance,
                CurveCrossings crossings, std::vector<PatchHit>& hits)
      : primitive_(primitive),
        range_(segment.range),
        start_(primitive.local(segment.origin)),
        step_(primitive.local_vector(segment.direction)),
        speed_(length(step_)),
        error_(segment.error +
               primitive.error_within(length(start_) + speed_ * range_.magnitude())),
        tolerance_(tolerance),
        band_(kToleranceBand * tolerance + kBandErrors * error_),
        crossings_(crossings),
        hits_(hits) {}

  bool run() {
    if (!(error_ < tolerance_ / 8 && speed_ > 0)) return false;
    if (primitive_.core() == Core::circle) return search_ring();
    // The ends are put well past the primitive's, so that a hit on its border is not on them.
    constexpr double kShareOfRange = 1e-3;
    const Interval range = over_ranges(kShortReach * band_, kShareOfRange);
    return range.is_empty() || search_convex(primitive_, range);
  }

 private:
  struct Sample {
    double t;
    double distance;
    double slope;
  };

  [[nodiscard]] Vec3 at(double t) const { return start_ + t * step_; }

  [[nodiscard]] Sample sample(const Primitive& shape, double t) const {
    const Elevation elevation = shape.elevation(at(t));
    return {t, elevation.distance, dot(elevation.normal, step_)};
  }

  // The part of the segment whose feet are within the primitive's straight parameters, give or take
  // a margin and a share of their widths.
  [[nodiscard]] Interval over_ranges(double margin, double share = 0) const {
    const auto wide = [&](Interval side) {
      return grown(side, side.is_bounded() ? margin + share * side.width() : margin);
    };
    const auto [u, v] = primitive_.ranges;
    if (primitive_.kind == Kind::line) return clipped(range_, start_.z, step_.z, wide(u));
    if (primitive_.kind == Kind::plane) {
      const Interval across = clipped(range_, start_.x, step_.x, wide(u));
      return across.is_empty() ? across : clipped(across, start_.y, step_.y, wide(v));
    }
    if (primitive_.core() == Core::point) return range_;
    return clipped(range_, start_.z, step_.z,
                   wide({v.low * primitive_.cosine, v.high * primitive_.cosine}));
  }

  // The squared speed at which the line moves past a point or an axis, and the t that is nearest.
  struct Passing {
    double squared_speed;
    double t;
  };
  [[nodiscard]] Passing passing(const Primitive& shape) const {
    const Vec3 step{step_.x, step_.y, shape.core() == Core::point ? step_.z : 0};
    const double squared = dot(step, step);
    return {squared, squared > 0 ? -dot(start_, step) / squared : 0};
  }

  // Where the distance is least on the whole line. It is infinite if the distance is monotone.
  [[nodiscard]] double lowest(const Primitive& shape) const {
    if (shape.kind == Kind::plane) return step_.z > 0 ? -kInfinity : kInfinity;
    const auto [squared_speed, t] = passing(shape);
    if (shape.kind != Kind::cone) return t;
    const double climb = shape.sine * step_.z / shape.cosine;
    if (squared_speed <= climb * climb) return climb > 0 ? kInfinity : -kInfinity;
    return t + climb * shape.elevation(at(t)).from_axis /
                   std::sqrt(squared_speed * (squared_speed - climb * climb));
  }

  bool search_convex(const Primitive& shape, Interval range) {
    const double lowest_t = lowest(shape);
    const Sample low = sample(shape, std::clamp(lowest_t, range.low, range.high));
    // A cone's minimum is ill-conditioned, so its tangent there gives the bound.
    const double least = shape.kind != Kind::cone
                             ? low.distance
                             : low.distance + std::min(low.slope * (range.low - low.t),
                                                       low.slope * (range.high - low.t));
    if (least > band_) return true;
    const std::array ends{sample(shape, range.low), sample(shape, range.high)};
    if (std::max(ends[0].distance, ends[1].distance) < -band_) return true;
    if (low.distance < -kClear * band_) {
      return std::ranges::all_of(ends, [&](const Sample& end) {
        return end.distance < -kClear * band_ ||
               (end.distance > kClear * band_ && add_root(shape, end, low));
      });
    }
    if (least < -tolerance_) return false;
    if (&shape == &primitive_ && shape.core() != Core::point) {
      const Interval exact = over_ranges(shape.is_surface() ? band_ : 0);
      const auto is_on = [&](double t) {
        return std::abs(sample(shape, t).distance) <= tolerance_;
      };
      if (!exact.is_empty() && exact.width() * speed_ > kShortReach * band_ && is_on(exact.low) &&
          is_on(exact.high))
        return add_overlap(exact);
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
      const double from_core = shape.elevation(at(nearest)).from_core;
      t = nearest + std::copysign(std::sqrt((shape.radius - from_core) *
                                            (shape.radius + from_core) / squared_speed),
                                  outside.t - inside.t);
    }
    // From outside, Newton's method on a convex function never overshoots.
    Sample root = shape.kind == Kind::plane ? outside : sample(shape, t);
    for (int count = 0; count < kMostSteps && std::abs(root.distance) > error_ / 16; ++count)
      root = sample(shape, root.t - root.distance / root.slope);
    const double miss = std::abs(root.distance) + 2 * error_;
    const double side = outside.t > inside.t ? 1 : -1;
    if (!(miss < tolerance_ && side * root.slope > 0 && side * (root.t - inside.t) > 0))
      return false;
    // The function lies above its tangent on the outer side, and below its chord on the inner one.
    const auto within = [&](double distance) {
      const double outward = padded(distance / std::abs(root.slope));
      const double inward =
          padded(distance * std::abs(root.t - inside.t) / (-inside.distance - miss));
      return root.t + (side > 0 ? Interval(-inward, outward) : Interval(-outward, inward));
    };
    const Interval reach = within(band_ + miss);
    if (&shape != &primitive_) return add_contact(root.t, reach);
    const Elevation place = primitive_.elevation(at(root.t));
    // At a pole or an apex the angle is undefined.
    if (primitive_.is_angle(0) && place.from_axis < kClear * (band_ + reach.width() * speed_))
      return reach.width() * speed_ <= kShortReach * band_ && add_contact(root.t, reach);
    return add_crossing(root, place, within(miss), reach);
  }

  // Holds the feet of the points within `radius` of a point with this foot.
  [[nodiscard]] Square feet_round(const Parameters& foot, const Elevation& place,
                                  double radius) const {
    const auto side = [&](std::size_t j, double lever) {
      if (!primitive_.is_angle(j))
        return primitive_.ranges[j] == Interval(0) ? Interval(0) : grown(foot[j], radius);
      return grown(foot[j],
                   radius < lever / 2 ? 2 * radius / lever + 64 * kRoundoff : std::numbers::pi);
    };
    return {side(0, place.from_axis), side(1, place.from_core)};
  }

  [[nodiscard]] bool is_within_ranges(const Square& box) const {
    return primitive_.ranges[0].contains(box[0]) && primitive_.ranges[1].contains(box[1]);
  }

  [[nodiscard]] Parameters clamped(const Square& box) const {
    const auto [u, v] = primitive_.ranges;
    return {std::clamp(box[0].middle(), u.low, u.high), std::clamp(box[1].middle(), v.low, v.high)};
  }

  // A root on a seam is reported from both sides, as a search of the patches does.
  bool add_crossing(const Sample& root, const Elevation& place, Interval enclosure,
                    Interval reach) {
    const Parameters foot = primitive_.foot(at(root.t));
    const Square exact = feet_round(foot, place, enclosure.width() * speed_ + error_);
    const Square near = feet_round(foot, place, reach.width() * speed_ + band_);
    bool is_decided = true;
    primitive_.for_each_copy(near, [&](const Square& copy) {
      Square own = exact;
      for (std::size_t j = 0; j < 2; ++j) {
        const double shift =
            std::round((copy[j].middle() - near[j].middle()) / kFullTurn) * kFullTurn;
        own[j] = {exact[j].low + shift, exact[j].high + shift};
      }
      // Past the primitive's end there is no contact, which a long reach would claim.
      is_decided = is_decided && own[0].meets(primitive_.ranges[0]) &&
                   own[1].meets(primitive_.ranges[1]) &&
                   (reach.width() * speed_ <= kShortReach * band_ || is_within_ranges(copy));
      const auto [u, v] = clamped(own);
      hits_.push_back({{root.t, u, v},
                       {enclosure, own[0], own[1]},
                       {reach, copy[0], copy[1]},
                       0,
                       PatchHit::Kind::root,
                       {root.slope * primitive_.orientation() < 0 ? -1.0 : 1.0, 0, 0}});
    });
    return is_decided;
  }

  // The line passes a point or an axis at about the primitive's radius.
  bool add_touch(const Primitive& shape, const Sample& low, Interval range) {
    const auto [squared_speed, nearest] = passing(shape);
    if (squared_speed == 0) return false;
    const double from_core = shape.elevation(at(nearest)).from_core;
    const double outer = shape.radius + band_;
    const Interval whole =
        grown(nearest,
              std::sqrt(std::max(0.0, (outer - from_core) * (outer + from_core)) / squared_speed));
    Interval reach = hull(intersection(whole, range), low.t);
    if (reach.width() * speed_ <= kShortReach * band_) return add_contact(low.t, reach);
    // A long contact that the primitive's end cuts short may be an overlap.
    const Interval exact = &shape == &primitive_ ? over_ranges(band_) : range;
    if (!exact.contains(whole) || shape.kind == Kind::sphere) return false;
    if (shape.kind == Kind::cylinder && !cut_to_angles(reach, low.t, shape.radius)) return false;
    return reach.is_empty() || add_contact(low.t, reach);
  }

  // Cuts the reach of a tangent to the part whose feet are within the range of the angle. It
  // becomes empty if there is none. False if the point of tangency itself is just outside.
  bool cut_to_angles(Interval& reach, double t, double radius) const {
    const Vec3 point = at(t);
    const double angle = std::atan2(point.y, point.x);
    const double rate = (point.x * step_.y - point.y * step_.x) / (radius * radius);
    const double half = std::abs(rate) * reach.width();
    constexpr double kWidestAngle = 0.1;  // Farther, the angle is not linear in t.
    if (!(half < kWidestAngle)) return false;
    Interval kept = Interval::empty();
    primitive_.for_each_copy({grown(angle, half), primitive_.ranges[1]}, [&](const Square& copy) {
      kept = hull(kept, clipped(reach, copy[0].middle() - rate * t, rate,
                                grown(primitive_.ranges[0], kClear * band_ / radius)));
    });
    reach = kept;
    return kept.is_empty() || kept.contains(t);
  }

  [[nodiscard]] bool may_reach_ranges(const Parameters& foot, const Elevation& place,
                                      Interval reach) const {
    bool meets = false;
    primitive_.for_each_copy(feet_round(foot, place, reach.width() * speed_ + band_),
                             [&](const Square&) { meets = true; });
    return meets;
  }

  bool add_contact(double t, Interval reach) {
    if (!primitive_.is_surface() && crossings_ == CurveCrossings::proved) return false;
    const Vec3 point = at(t);
    const Elevation place = primitive_.elevation(point);
    const Parameters foot = primitive_.foot(point);
    bool is_decided = true;
    const std::size_t known = hits_.size();
    primitive_.for_each_copy(feet_round(foot, place, kClear * band_), [&](const Square& copy) {
      const auto [u, v] = clamped(copy);
      const double gap = length(primitive_.local(primitive_.point({u, v})) - point);
      is_decided = is_decided && gap <= tolerance_;
      const Square near = feet_round({u, v}, place, reach.width() * speed_ + band_);
      const Cell cell{reach, intersection(near[0], primitive_.ranges[0]),
                      intersection(near[1], primitive_.ranges[1])};
      hits_.push_back({{t, u, v}, cell, cell, gap, PatchHit::Kind::contact, {}});
    });
    // With no foot on the primitive, only a long reach can still get to it.
    return is_decided && (hits_.size() > known || !may_reach_ranges(foot, place, reach));
  }

  bool add_overlap(Interval part) {
    Square feet{Interval::empty(), Interval::empty()};
    std::array<Parameters, 2> ends{primitive_.foot(at(part.low)), primitive_.foot(at(part.high))};
    if (primitive_.is_angle(0)) {
      // A ruling keeps its angle, which an end at the apex does not tell.
      const Vec3 middle = at(part.middle());
      const Elevation place = primitive_.elevation(middle);
      const double sideways = std::abs(middle.x * step_.y - middle.y * step_.x) * part.width();
      if (!(sideways < kClear * band_ * place.from_axis)) return false;
      std::optional<double> angle;
      bool is_near = false;
      primitive_.for_each_copy(
          {feet_round(primitive_.foot(middle), place, 2 * kClear * band_)[0], primitive_.ranges[1]},
          [&](const Square& copy) {
            is_near = true;
            if (primitive_.ranges[0].contains(copy[0].middle())) angle = copy[0].middle();
          });
      if (!angle) return !is_near;
      ends[0][0] = ends[1][0] = *angle;
    }
    for (Parameters& end : ends) {
      end = clamped({end[0], end[1]});
      feet = {hull(feet[0], end[0]), hull(feet[1], end[1])};
    }
    const Interval reach = over_ranges(band_);
    for (std::size_t i = 0; i < 2; ++i) {
      const double t = i == 0 ? part.low : part.high;
      const Cell cell{hull(i == 0 ? reach.low : reach.high, part.middle()), feet[0], feet[1]};
      hits_.push_back({{t, ends[i][0], ends[i][1]},
                       cell,
                       cell,
                       std::abs(sample(primitive_, t).distance),
                       PatchHit::Kind::sharp_end,
                       {}});
    }
    return true;
  }

  // A circle or a torus lies between two planes, and between two cylinders round its axis.
  bool search_ring() {
    const double thickness = primitive_.radius + band_;
    const Interval slab = clipped(range_, start_.z, step_.z, {-thickness, thickness});
    if (slab.is_empty()) return true;
    Primitive cylinder;
    cylinder.kind = Kind::cylinder;
    cylinder.radius = primitive_.major;
    const auto outward = [&](double t) { return sample(cylinder, t).distance; };
    if (outward(std::clamp(lowest(cylinder), slab.low, slab.high)) > thickness ||
        std::max(outward(slab.low), outward(slab.high)) < -thickness)
      return true;
    if (primitive_.is_surface()) return false;
    if (slab.width() * speed_ > kShortReach * band_) return search_convex(cylinder, slab);
    // Across the short slab, the way to the circle is linear in t.
    const Sample middle = sample(cylinder, slab.middle());
    const double shift = (middle.distance * middle.slope + at(middle.t).z * step_.z) /
                         (middle.slope * middle.slope + step_.z * step_.z);
    return add_contact(std::clamp(middle.t - shift, slab.low, slab.high), slab);
  }

  const Primitive& primitive_;
  Interval range_;
  Vec3 start_;
  Vec3 step_;
  double speed_;
  double error_;
  double tolerance_;
  double band_;
  CurveCrossings crossings_;
  std::vector<PatchHit>& hits_;
};

}  // namespace

bool find_segment_hits(const Segment& segment, const Primitive& primitive, double tolerance,
                       CurveCrossings crossings, std::vector<PatchHit>& hits) {
  hits.clear();
  return SegmentSearch(segment, primitive, tolerance, crossings, hits).run();
}

}  // namespace rootbox::solver
