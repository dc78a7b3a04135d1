#include "spatial/trimming_region.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <tuple>
#include <utility>

#include "polynomial/bernstein.hpp"

namespace rootbox::solver {

// Counts the crossings of the ray from a box towards +x. An arc whose bounds or whose fat line miss
// the box can be pulled straight without passing over it, so it counts as its chord does; any other
// is halved.
class TrimmingRegion::Ray {
 public:
  Ray(Interval x, Interval y) : x_(x), y_(y) {}

  [[nodiscard]] bool may_meet(const CentredBox& box) const {
    return !undecided_ && box.centre.x + box.extent.x >= x_.low &&
           y_.meets({box.centre.y - box.extent.y, box.centre.y + box.extent.y});
  }
  void cross(const Arc& arc) { cross(arc.curve, {0, 1}, arc.curve.poles(), arc.from, arc.to); }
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
    std::array<Pole, kMaxDegree + 1> storage;  // Filled as far as it is used.
    const auto cut = [&](Interval half) {
      std::ranges::copy(curve.poles(), storage.begin());
      restrict_to(Strip<Pole>{storage.data(), net.size() - 1}, half);
      return std::span<const Pole>(storage).first(net.size());
    };
    const Interval upper(part.middle(), part.high);
    const Interval lower(part.low, part.middle());
    const std::span<const Pole> upper_net = cut(upper);
    const Vec3 middle = curve.origin() + upper_net[0].point();
    cross(curve, upper, upper_net, middle, to);
    if (!undecided_) cross(curve, lower, cut(lower), from, middle);
  }

  Interval x_;
  Interval y_;
  bool odd_ = false;
  bool undecided_ = false;
};

TrimmingRegion::TrimmingRegion(std::vector<std::vector<Patch>> loops) {
  const auto end_of = [](const Patch& curve) {
    return curve.origin() + curve.poles().back().point();
  };
  for (std::vector<Patch>& loop : loops) {
    if (loop.empty()) continue;
    Vec3 from = end_of(loop.back());
    for (Patch& curve : loop) {
      const Vec3 start = curve.origin() + curve.poles().front().point();
      // A gap of a few rounding errors needs no segment: the arc starts at `from` instead.
      if (length(start - from) > 16 * (curve.point_error() + kRoundoff * length(start))) {
        arcs_.push_back({Patch::segment(box_of(from), box_of(start)), from, start});
        from = start;
      }
      const Vec3 to = end_of(curve);
      arcs_.push_back({std::move(curve), from, to});
      from = to;
    }
  }
  std::vector<Box3> boxes;
  boxes.reserve(arcs_.size());
  for (const Arc& arc : arcs_) {
    boxes.push_back(hull(arc.curve.bounds(), hull(box_of(arc.from), box_of(arc.to))));
  }
  hierarchy_ = BoundingHierarchy(boxes);
  find_inner_box(boxes);
}

// Greedily: each arc's box cuts the candidate down to its largest part on one side of that box.
void TrimmingRegion::find_inner_box(std::span<const Box3> boxes) {
  Box3 rest = kEmptyBox;
  for (const Box3& box : boxes) rest = hull(rest, box);
  for (const Box3& box : boxes) {
    if (!box.x.meets(rest.x) || !box.y.meets(rest.y)) continue;
    const auto share_of = [&](std::size_t axis, Interval part) {
      return std::tuple(part.width() / rest[axis].width(), axis, part.low, part.high);
    };
    const auto best_along = [&](std::size_t axis) {
      return std::max(share_of(axis, {rest[axis].low, below(box[axis].low)}),
                      share_of(axis, {above(box[axis].high), rest[axis].high}));
    };
    const auto [share, axis, low, high] = std::max(best_along(0), best_along(1));
    if (!(share > 0)) return;
    (axis == 0 ? rest.x : rest.y) = {low, high};
  }
  if (boxes.empty()) return;
  side_of_inner_box_ = locate(rest.x.middle(), rest.y.middle());
  if (side_of_inner_box_ != Side::boundary) inner_box_ = {rest.x, rest.y};
}

Side TrimmingRegion::locate(Interval x, Interval y) const {
  if (inner_box_[0].contains(x) && inner_box_[1].contains(y)) return side_of_inner_box_;
  Ray ray(x, y);
  hierarchy_.find([&](const CentredBox& box) { return ray.may_meet(box); },
                  [&](std::size_t index) { ray.cross(arcs_[index]); });
  return ray.side();
}

}  // namespace rootbox::solver
