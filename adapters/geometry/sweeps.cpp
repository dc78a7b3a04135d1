#include "geometry/sweeps.hpp"

#include <algorithm>
#include <iterator>
#include <numbers>

#include "interval/elementary.hpp"

namespace rootbox::adapters {
namespace {

// `point` rotated about the z axis, and scaled by the arc pole's weight.
Box3 rotated(const Box3& point, const ArcPole& by) {
  return {by.f * point.x - by.g * point.y, by.g * point.x + by.f * point.y, by.weight * point.z};
}

// The pieces of the profile. The searches recognise a sphere's pole or a cone's apex only as a
// collapsed side of a patch, so the profile is cut there.
std::vector<Piece> meridians_of(const Revolution& surface, Interval range) {
  if (!surface.singular_v) return surface.profile.pieces(range);
  constexpr double kHalfTurn = std::numbers::pi;
  // No piece is cut off that is shorter than this share of the range. The margin by which a face's
  // range passes a pole (see `ranges_around`) is shorter, and is not worth a piece.
  constexpr double kSliverShare = 1e-5;
  const double sliver = kSliverShare * std::min(range.width(), 1 + std::abs(*surface.singular_v));
  const bool repeats = !surface.profile.is_open();
  double pole = *surface.singular_v;
  if (repeats) pole += kHalfTurn * std::ceil((range.low + sliver - pole) / kHalfTurn);
  std::vector<Piece> result;
  while (range.low + sliver <= pole && pole + sliver < range.high) {
    std::ranges::move(surface.profile.pieces({range.low, pole}), std::back_inserter(result));
    range.low = pole;
    pole += repeats ? kHalfTurn : solver::kInfinity;
  }
  std::ranges::move(surface.profile.pieces(range), std::back_inserter(result));
  return result;
}

}  // namespace

Box3 Extrusion::bounds(const Ranges& ranges) const {
  return profile.bounds(ranges[0]) + ranges[1] * direction;
}

Ranges Extrusion::ranges_within(const Box3& box, Ranges ranges) const {
  ranges[0] = intersection(ranges[0], profile.range_within(box, direction));
  if (ranges[0].is_empty()) return ranges;
  const Interval heights = dot(box - profile.bounds(ranges[0]), direction);
  ranges[1] = intersection(ranges[1], heights / dot(direction, direction));
  return ranges;
}

std::vector<Piece> Extrusion::pieces(const Ranges& ranges) const {
  const std::vector<Piece> sections = profile.pieces(ranges[0]);
  std::vector<Piece> result;
  for_each_graded_part(ranges[1], kLongestPiece, kPieceGrowth, [&](Interval heights) {
    const Box3 start = Interval(heights.low) * direction;
    const Box3 step = (Interval(heights.high) - heights.low) * direction;
    for (const Piece& section : sections) {
      std::vector<IntervalPole> poles = section.patch.exact_poles();
      const std::size_t count = poles.size();
      for (std::size_t i = 0; i < count; ++i) {
        poles.push_back({poles[i].weighted + poles[i].weight * step, poles[i].weight});
      }
      result.push_back(
          {Patch::enclosing(box_of(section.patch.origin()) + start, poles, {count - 1, 1}),
           {section.spans[0], Span{heights}}});
    }
  });
  return result;
}

Box3 Revolution::bounds(const Ranges& ranges) const {
  const Box3 meridian = profile.bounds(ranges[1]);
  if (meridian.y != Interval(0) || ranges[0].is_empty())
    return frame.point(rotated(meridian, {cos(ranges[0]), sin(ranges[0])}));
  // Bounding the parallel where it lies keeps the box tight round a slanted axis.
  const Conic parallel{Conic::Kind::ellipse, {}, frame.vector({1, 0, 0}), frame.vector({0, 1, 0})};
  return frame.point({0, 0, meridian.z}) + meridian.x * parallel.bounds(ranges[0]);
}

Ranges Revolution::ranges_within(const Box3& box, Ranges ranges) const {
  const Box3 local = frame.inverse().point(box);
  const double radius = farthest(Box3{local.x, local.y, 0});
  const Interval across(-radius, radius);
  ranges[1] = intersection(ranges[1], profile.range_within({across, across, local.z}));
  return ranges;
}

std::vector<Piece> Revolution::pieces(const Ranges& ranges) const {
  const std::vector<Arc> arcs = circle_arcs(ranges[0]);
  std::vector<Piece> result;
  std::vector<IntervalPole> poles;
  for (const Piece& meridian : meridians_of(*this, ranges[1])) {
    const Vec3& origin = meridian.patch.origin();
    std::vector<IntervalPole> from_axis = meridian.patch.exact_poles();
    for (IntervalPole& pole : from_axis) {
      pole.weighted = pole.weighted + pole.weight * Box3{origin.x, origin.y, 0};
    }
    for (const Arc& arc : arcs) {
      poles.clear();
      for (const IntervalPole& pole : from_axis) {
        for (const ArcPole& by : arc.poles) {
          poles.push_back({frame.vector(rotated(pole.weighted, by)), by.weight * pole.weight});
        }
      }
      result.push_back(
          {Patch::enclosing(frame.point({0, 0, origin.z}), poles, {2, from_axis.size() - 1}),
           {arc.span, meridian.spans[0]}});
    }
  }
  return result;
}

}  // namespace rootbox::adapters
