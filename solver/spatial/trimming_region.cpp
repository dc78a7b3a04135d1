#include "spatial/trimming_region.hpp"

#include <array>
#include <tuple>
#include <utility>

#include "polynomial/bernstein.hpp"

namespace rootbox::solver {

// Counts the crossings of the ray from a box towards +x. An arc whose bounds miss the box can be
// pulled straight without passing over it, so it counts as its chord does; any other is halved.
class TrimmingRegion::Ray {
 public:
  Ray(Interval x, Interval y) : x_(x), y_(y) {}

  [[nodiscard]] bool may_meet(const CentredBox& box) const {
    return !undecided_ && box.centre.x + box.extent.x >= x_.low &&
           y_.meets({box.centre.y - box.extent.y, box.centre.y + box.extent.y});
  }
  void cross(const Arc& arc) { cross(arc.curve, {0, 1}, arc.curve.bounds(), arc.from, arc.to); }
  [[nodiscard]] Side side() const {
    if (undecided_) return Side::boundary;
    return odd_ ? Side::inside : Side::outside;
  }

 private:
  void cross(const Patch& curve, Interval part, const Box3& bounds, const Vec3& from,
             const Vec3& to) {
    const Box3 swept = hull(bounds, hull(box_of(from), box_of(to)));
    if (!swept.x.meets(x_) || !swept.y.meets(y_)) {
      if (swept.x.low > x_.high && (from.y > y_.low) != (to.y > y_.low)) odd_ = !odd_;
      return;
    }
    constexpr double kLeastPart = 0x1p-48;  // Near the rounding of the parameter.
    undecided_ = undecided_ || part.width() < kLeastPart ||
                 (bounds.x.width() <= x_.width() && bounds.y.width() <= y_.width());
    if (undecided_) return;
    const double half = part.middle();
    Vec3 middle;
    const Box3 upper = bounds_of(curve, {half, part.high}, middle);
    cross(curve, {half, part.high}, upper, middle, to);
    Vec3 start;
    cross(curve, {part.low, half}, bounds_of(curve, {part.low, half}, start), from, middle);
  }

  static Box3 bounds_of(const Patch& curve, Interval part, Vec3& start) {
    std::array<Pole, kMaxDegree + 1> net;  // Filled as far as it is used.
    const std::size_t degree = curve.degrees()[0];
    std::ranges::copy(curve.poles(), net.begin());
    restrict_to(Strip<Pole>{net.data(), degree}, part);
    start = curve.origin() + net[0].point();
    Box3 box = kEmptyBox;
    for (std::size_t i = 0; i <= degree; ++i) box = hull(box, box_of(net[i].point()));
    return widened(box, curve.point_error()) + box_of(curve.origin());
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
