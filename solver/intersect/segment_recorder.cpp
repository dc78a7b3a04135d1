#include "intersect/segment_recorder.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

namespace rootbox::solver {

// Holds the feet of the points within `radius` of a point with this foot.
Square SegmentRecorder::feet_round(const Parameters& foot, const Elevation& place,
                                   double radius) const {
  const auto side = [&](std::size_t j, double lever) {
    if (!primitive_.is_angle(j))
      return primitive_.ranges[j] == Interval(0) ? Interval(0) : grown(foot[j], radius);
    return grown(foot[j],
                 radius < lever / 2 ? 2 * radius / lever + 64 * kRoundoff : std::numbers::pi);
  };
  return {side(0, place.from_axis), side(1, place.from_core)};
}

bool SegmentRecorder::is_within_ranges(const Square& box) const {
  return primitive_.ranges[0].contains(box[0]) && primitive_.ranges[1].contains(box[1]);
}

Parameters SegmentRecorder::clamped(const Square& box) const {
  const auto [u, v] = primitive_.ranges;
  return {std::clamp(box[0].middle(), u.low, u.high), std::clamp(box[1].middle(), v.low, v.high)};
}

// A root on a seam is reported from both sides, as a search of the patches does.
bool SegmentRecorder::add_crossing(const LocalSegment::Sample& root, const Elevation& place,
                                   Interval enclosure, Interval reach) {
  const Parameters foot = primitive_.foot(line_.at(root.t));
  const Square exact = feet_round(foot, place, enclosure.width() * line_.speed + line_.error);
  const Square near = feet_round(foot, place, reach.width() * line_.speed + line_.band);
  bool is_decided = true;
  primitive_.for_each_copy(near, [&](const Square& copy) {
    Square own = exact;
    for (std::size_t j = 0; j < 2; ++j) {
      const double shift =
          std::round((copy[j].middle() - near[j].middle()) / kFullTurn) * kFullTurn;
      own[j] = {exact[j].low + shift, exact[j].high + shift};
    }
    // Past the primitive's end there is no contact, which a long reach would claim.
    is_decided =
        is_decided && own[0].meets(primitive_.ranges[0]) && own[1].meets(primitive_.ranges[1]) &&
        (reach.width() * line_.speed <= kShortReach * line_.band || is_within_ranges(copy));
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

// Cuts the reach of a tangent to the part whose feet are within the range of the angle. It
// becomes empty if there is none. False if the point of tangency itself is just outside.
bool SegmentRecorder::cut_to_angles(Interval& reach, double t, double radius) const {
  const Vec3 point = line_.at(t);
  const double angle = std::atan2(point.y, point.x);
  const double rate = (point.x * line_.step.y - point.y * line_.step.x) / (radius * radius);
  const double half = std::abs(rate) * reach.width();
  constexpr double kWidestAngle = 0.1;  // Farther, the angle is not linear in t.
  if (!(half < kWidestAngle)) return false;
  Interval kept = Interval::empty();
  primitive_.for_each_copy({grown(angle, half), primitive_.ranges[1]}, [&](const Square& copy) {
    kept = hull(kept, clipped(reach, copy[0].middle() - rate * t, rate,
                              grown(primitive_.ranges[0], kClear * line_.band / radius)));
  });
  reach = kept;
  return kept.is_empty() || kept.contains(t);
}

bool SegmentRecorder::may_reach_ranges(const Parameters& foot, const Elevation& place,
                                       Interval reach) const {
  bool meets = false;
  primitive_.for_each_copy(feet_round(foot, place, reach.width() * line_.speed + line_.band),
                           [&](const Square&) { meets = true; });
  return meets;
}

bool SegmentRecorder::add_contact(double t, Interval reach) {
  if (!primitive_.is_surface() && crossings_ == CurveCrossings::proved) return false;
  const Vec3 point = line_.at(t);
  const Elevation place = primitive_.elevation(point);
  const Parameters foot = primitive_.foot(point);
  bool is_decided = true;
  const std::size_t known = hits_.size();
  primitive_.for_each_copy(feet_round(foot, place, kClear * line_.band), [&](const Square& copy) {
    const auto [u, v] = clamped(copy);
    const double gap = length(primitive_.local(primitive_.point({u, v})) - point);
    is_decided = is_decided && gap <= line_.tolerance;
    const Square near = feet_round({u, v}, place, reach.width() * line_.speed + line_.band);
    const Cell cell{reach, intersection(near[0], primitive_.ranges[0]),
                    intersection(near[1], primitive_.ranges[1])};
    hits_.push_back({{t, u, v}, cell, cell, gap, PatchHit::Kind::contact, {}});
  });
  // With no foot on the primitive, only a long reach can still get to it.
  return is_decided && (hits_.size() > known || !may_reach_ranges(foot, place, reach));
}

bool SegmentRecorder::add_overlap(Interval part) {
  Square feet{Interval::empty(), Interval::empty()};
  std::array<Parameters, 2> ends{primitive_.foot(line_.at(part.low)),
                                 primitive_.foot(line_.at(part.high))};
  if (primitive_.is_angle(0)) {
    // A ruling keeps its angle, which an end at the apex does not tell.
    const Vec3 middle = line_.at(part.middle());
    const Elevation place = primitive_.elevation(middle);
    const double sideways =
        std::abs(middle.x * line_.step.y - middle.y * line_.step.x) * part.width();
    if (!(sideways < kClear * line_.band * place.from_axis)) return false;
    std::optional<double> angle;
    bool is_near = false;
    primitive_.for_each_copy(
        {feet_round(primitive_.foot(middle), place, 2 * kClear * line_.band)[0],
         primitive_.ranges[1]},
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
  const Interval reach = line_.over_ranges(line_.band);
  for (std::size_t i = 0; i < 2; ++i) {
    const double t = i == 0 ? part.low : part.high;
    const Cell cell{hull(i == 0 ? reach.low : reach.high, part.middle()), feet[0], feet[1]};
    hits_.push_back({{t, ends[i][0], ends[i][1]},
                     cell,
                     cell,
                     std::abs(line_.sample(primitive_, t).distance),
                     PatchHit::Kind::sharp_end,
                     {}});
  }
  return true;
}

}  // namespace rootbox::solver
