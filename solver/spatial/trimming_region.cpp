#include "spatial/trimming_region.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <utility>

#include "polynomial/bernstein.hpp"

namespace rootbox::solver {
namespace {

using Arc = TrimmingLoops::Arc;

// Whether a box within the arc's bounds lies on the side of the arc that faces -x. Empty if the arc
// may meet it. Both kinds of arc are monotone, and their bounds hold no other part of their line or
// circle.
std::optional<bool> is_left_of(const Arc& arc, Interval x, Interval y) {
  const auto from_point = [](Interval side, double at) {
    return Interval(side.low - at, side.high - at);
  };
  if (arc.kind == Arc::Kind::segment) {
    const Vec3 chord = arc.to - arc.from;
    const auto times = [](double factor, Interval side) {
      return hull(factor * side.low, factor * side.high);
    };
    const Interval up = times(chord.x, from_point(y, arc.from.y));
    const Interval along = times(chord.y, from_point(x, arc.from.x));
    const double margin = 2 * arc.error * (std::abs(chord.x) + std::abs(chord.y)) + kUnderflow;
    if (up.low - along.high > margin) return chord.y > 0;
    if (up.high - along.low < -margin) return chord.y < 0;
    return std::nullopt;
  }
  x = abs(from_point(x, arc.centre.x));
  y = abs(from_point(y, arc.centre.y));
  // The bounds reach an error past the quadrant, and the ends are an error off the circle.
  const double margin = 4 * arc.error;
  const bool is_right_half = arc.kind == Arc::Kind::right_of_centre;
  if (length(Vec3{x.high, y.high, 0}) < arc.radius - margin) return is_right_half;
  if (length(Vec3{x.low, y.low, 0}) > arc.radius + margin) return !is_right_half;
  return std::nullopt;
}

// Counts the crossings of the ray from a box's lowest corner towards +x. An arc whose bounds or
// whose fat line miss the box can be pulled straight without passing over it, so it counts as its
// chord does. Any other Bézier arc is cut into parts.
class Ray {
 public:
  Ray(Interval x, Interval y) : x_(x), y_(y) {}

  // For a chain of arcs that misses the box.
  void cross_if(bool is_ahead, double from_y, double to_y) {
    odd_ = odd_ != (is_ahead && (from_y > y_.low) != (to_y > y_.low));
  }
  // For a segment or a circular arc whose bounds meet the box.
  void cross(const Arc& arc, Interval x, Interval y) {
    const std::optional<bool> is_left = is_left_of(arc, intersection(x, x_), intersection(y, y_));
    undecided_ = !is_left;
    if (is_left) cross_if(x_.low < x.low || *is_left, arc.from.y, arc.to.y);
  }
  void cross(const Arc& arc, const Patch& curve) {
    cross(curve, {0, 1}, curve.poles(), arc.from, arc.to);
  }
  [[nodiscard]] Side side() const {
    if (undecided_) return Side::boundary;
    return odd_ ? Side::inside : Side::outside;
  }

 private:
  // `net` holds the poles of this part of the curve.
  void cross(const Patch& curve, Interval part, std::span<const Pole> net, const Vec3& from,
             const Vec3& to) {
    // The fat line is a range of offsets along the chord's left normal.
    const Vec3 left{from.y - to.y, to.x - from.x, 0};
    Box3 swept = hull(box_of(from), box_of(to));
    Interval offsets(0);
    for (const Pole& pole : net) {
      const Vec3 point = curve.origin() + pole.point();
      swept = hull(swept, box_of(point));
      offsets = hull(offsets, dot(left, point - from));
    }
    // A point's own error, and the rounding of its sum with the origin and of its offset.
    const double error = padded(curve.point_error() + 16 * kRoundoff * farthest(swept));
    swept = widened(swept, error);
    const bool spans_ray = (from.y > y_.low) != (to.y > y_.low);
    if (!swept.x.meets(x_) || !swept.y.meets(y_)) {
      odd_ = odd_ != (spans_ray && swept.x.low > x_.high);
      return;
    }
    const double margin = padded(error * (std::abs(left.x) + std::abs(left.y)));
    const Interval of_box = left.x * (x_ - from.x) + left.y * (y_ - from.y);
    if (!of_box.meets(widened(offsets, margin))) {
      odd_ = odd_ != (spans_ray && (of_box.low > 0) == (to.y > from.y));
      return;
    }
    constexpr double kLeastPart = 0x1p-48;  // Near the rounding of the parameter.
    // The chord of a loop that closes on itself is too short to give the fat line a direction.
    const bool is_flat =
        offsets.width() <= of_box.width() / 4 + margin && 4 * length(left) >= length(widths(swept));
    undecided_ =
        undecided_ || is_flat || part.width() < kLeastPart ||
        (swept.x.width() <= x_.width() + 4 * error && swept.y.width() <= y_.width() + 4 * error);
    if (undecided_) return;
    const bool is_nearly_straight = 8 * offsets.width() < dot(left, left);
    const Interval middle = is_nearly_straight ? beside_box(part, from, to) : part.middle();
    std::array<Pole, kMaxDegree + 1> storage;  // Filled as far as it is used.
    Vec3 end = to;
    for (const Interval own :
         {Interval(middle.high, part.high), middle, Interval(part.low, middle.low)}) {
      if (undecided_ || own.width() == 0) continue;
      std::ranges::copy(curve.poles(), storage.begin());
      restrict_to(Strip<Pole>{storage.data(), net.size() - 1}, own);
      const Vec3 start = own.low == part.low ? from : curve.origin() + storage[0].point();
      cross(curve, own, std::span(storage).first(net.size()), start, std::exchange(end, start));
    }
  }

  // A short part of a nearly straight arc that is likely to hold all that is beside the box. For a
  // point on the arc, that takes far fewer cuts than halving does. A long box gives the middle.
  [[nodiscard]] Interval beside_box(Interval part, const Vec3& from, const Vec3& to) const {
    const Vec3 chord = to - from;
    // The parameter is the more nearly linear in the length, the shorter the part is.
    const double half = std::clamp(part.width() / 8, 1.0 / 1024, 1.0 / 16);
    if (!(x_.width() + y_.width() < half * length(chord))) return part.middle();
    const double share = dot(Vec3{x_.low, y_.low, 0} - from, chord) / dot(chord, chord);
    if (!(share > -half / 2 && share < 1 + half / 2)) return part.middle();
    const auto at = [&](double s) {
      return std::clamp(part.low + s * part.width(), part.low, part.high);
    };
    const Interval result(at(share - half), at(share + half));
    return result.width() > 0 && result != part ? result : part.middle();
  }

  Interval x_;
  Interval y_;
  bool odd_ = false;
  bool undecided_ = false;
};

// So few boxes are tested quicker one by one than through a tree.
constexpr std::size_t kFewChildren = 6;

}  // namespace

TrimmingRegion::TrimmingRegion(TrimmingLoops loops) : loops_(std::move(loops)) {
  nodes_.reserve(loops_.arcs_.size() * 3 / 2 + 2 * loops_.ends_.size());
  if (loops_.ends_.size() == 1) {
    add_chain(0, loops_.ends_[0]);
    return;
  }
  // For sorting, each loop is its arcs and one of its points.
  std::vector<Node> all;
  all.reserve(loops_.ends_.size());
  std::size_t first = 0;
  for (const std::size_t end : loops_.ends_) {
    const Vec3& start = loops_.arcs_[first].from;
    all.push_back({start.x, start.y, 0, 0, static_cast<std::uint32_t>(end - first),
                   static_cast<std::uint32_t>(first)});
    first = end;
  }
  add_loops(all);
}

void TrimmingRegion::add_loops(std::span<Node> loops) {
  if (loops.size() <= kFewChildren) {
    for (const Node& loop : loops) add_chain(loop.arc, std::size_t{loop.arc} + loop.size);
    return;
  }
  Node all;
  for (const Node& loop : loops) all = {hull(all.x, loop.x), hull(all.y, loop.y)};
  const bool is_wide = all.x.width() > all.y.width();
  const std::size_t half = loops.size() / 2;
  std::ranges::nth_element(loops, loops.begin() + static_cast<std::ptrdiff_t>(half), {},
                           [&](const Node& loop) { return is_wide ? loop.x.low : loop.y.low; });
  for (const std::span<Node> part : {loops.first(half), loops.subspan(half)}) {
    const std::size_t node = nodes_.size();
    nodes_.emplace_back();
    add_loops(part);
    enclose_children(node);
  }
}

void TrimmingRegion::add_chain(std::size_t first, std::size_t end) {
  const Arc& arc = loops_.arcs_[first];
  const std::size_t node = nodes_.size();
  nodes_.push_back({.from_y = arc.from.y,
                    .to_y = loops_.arcs_[end - 1].to.y,
                    .arc = static_cast<std::uint32_t>(first)});
  if (end - first == 1) {
    Box3 box = hull(box_of(arc.from), box_of(arc.to));
    if (arc.kind == Arc::Kind::bezier) box = hull(box, loops_.curves_[arc.curve].bounds());
    const double margin = arc.kind == Arc::Kind::bezier ? 0 : 2 * arc.error;
    nodes_[node].x = {box.x.low - margin, box.x.high + margin};
    nodes_[node].y = {box.y.low - margin, box.y.high + margin};
    return;
  }
  const std::size_t step = end - first <= kFewChildren ? 1 : (end - first + 2) / 3;
  for (; first < end; first += step) add_chain(first, std::min(first + step, end));
  enclose_children(node);
}

void TrimmingRegion::enclose_children(std::size_t node) {
  Node& parent = nodes_[node];
  parent.size = static_cast<std::uint32_t>(nodes_.size() - node);
  for (std::size_t i = node + 1; i < nodes_.size(); i += nodes_[i].size) {
    parent.x = hull(parent.x, nodes_[i].x);
    parent.y = hull(parent.y, nodes_[i].y);
  }
}

Side TrimmingRegion::locate(Interval x, Interval y) const {
  Ray ray(x, y);
  for (std::size_t i = 0; i < nodes_.size();) {
    const Node& node = nodes_[i];
    if (!node.x.meets(x) || !node.y.meets(y)) {
      ray.cross_if(node.x.low > x.high, node.from_y, node.to_y);
      i += node.size;
      continue;
    }
    ++i;
    if (node.size > 1) continue;
    const Arc& arc = loops_.arcs_[node.arc];
    if (arc.kind == Arc::Kind::bezier) {
      ray.cross(arc, loops_.curves_[arc.curve]);
    } else {
      ray.cross(arc, node.x, node.y);
    }
    if (ray.side() == Side::boundary) break;
  }
  return ray.side();
}

}  // namespace rootbox::solver
