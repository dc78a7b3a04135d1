#include "spatial/neighbourhood.hpp"

#include <algorithm>
#include <optional>
#include <vector>

#include "simd/kernels.hpp"

namespace rootbox::solver {
namespace {

std::vector<Vec3> points_of(const Patch& patch) {
  std::vector<Vec3> points;
  points.reserve(patch.poles().size());
  for (const Pole& pole : patch.poles()) points.push_back(patch.origin() + pole.point());
  return points;
}

std::array<Vec3, 4> corners_of(const Patch& patch) {
  const std::span<const Pole> poles = patch.poles();
  const std::size_t row = patch.degrees()[0];
  const auto at = [&](std::size_t k) { return patch.origin() + poles[k].point(); };
  return {at(0), at(row), at(poles.size() - 1 - row), at(poles.size() - 1)};
}

OrientedBox box_round(const Patch& patch) {
  // The patches of primitives have no more poles, and then need no allocation.
  std::array<Vec3, 9> few;
  if (patch.poles().size() > few.size())
    return OrientedBox::around(points_of(patch), patch.degrees());
  std::ranges::transform(patch.poles(), few.begin(),
                         [&](const Pole& pole) { return patch.origin() + pole.point(); });
  return OrientedBox::around(std::span(few).first(patch.poles().size()), patch.degrees());
}

bool holds(const Neighbourhood& part, const Vec3& point, double slack) {
  if (!part.box.may_meet({point, {}, slack})) return false;
  if (!part.curved) return true;
  const Parameters foot = nearby_foot(*part.curved, point, middle(whole_square(*part.curved)));
  return length(point_at(*part.curved, foot) - point) <= part.reach + slack;
}

// Whether `a` holds a corner or the middle of `b`.
bool holds_a_point_of(const Neighbourhood& a, const Neighbourhood& b, double slack) {
  const auto is_held = [&](const Vec3& point) { return holds(a, point, b.reach + slack); };
  if (!b.curved) {
    const Vec3& centre = b.box.centre;
    return is_held(centre) ||
           (b.box.chord() != Vec3{} &&
            std::ranges::any_of(std::array{centre + b.box.chord(), centre - b.box.chord()},
                                is_held));
  }
  const std::array corners = corners_of(*b.curved);
  return std::ranges::any_of(std::span(corners).first(b.curved->degrees()[1] > 0 ? 4 : 2),
                             is_held) ||
         is_held(point_at(*b.curved, middle(whole_square(*b.curved))));
}

// Neighbouring cells mostly share a corner, so this test spares their subdivision.
bool share_a_corner(const Patch& a, const Patch& b, double reach) {
  const std::array others = corners_of(b);
  return std::ranges::any_of(corners_of(a), [&](const Vec3& corner) {
    return std::ranges::any_of(others, [&](const Vec3& p) { return length(p - corner) <= reach; });
  });
}

// The side along which the control points stray most from even steps, or else the longer one.
std::size_t side_to_halve(const Neighbourhood& part) {
  const std::vector<Vec3> points = points_of(*part.curved);
  const Degrees& degrees = part.curved->degrees();
  const std::array<std::size_t, 2> strides{1, degrees[0] + 1};
  Parameters bends{};
  for (std::size_t k = 0; k < points.size(); ++k) {
    for (std::size_t j = 0; j < 2; ++j) {
      const std::size_t index = k / strides[j] % (degrees[j] + 1);
      if (index > 0 && index < degrees[j])
        bends[j] += length(points[k - strides[j]] - 2.0 * points[k] + points[k + strides[j]]);
    }
  }
  // With bends below this share of the margin, the box is thick for another reason, such as a
  // twist.
  constexpr double kSlightBend = 1.0 / 8;
  if (std::max(bends[0], bends[1]) < kSlightBend * part.box.margin)
    bends = {length(part.box.along[0]), length(part.box.along[1])};
  return bends[1] > bends[0] ? 1 : 0;
}

bool may_touch(const Neighbourhood& a, const Neighbourhood& b, double slack,
               std::size_t& halvings_left) {
  OrientedBox wider = a.box;
  wider.margin += slack;
  if (!wider.may_meet(b.box)) return false;
  if (!(a.curved || b.curved) || halvings_left == 0) return true;
  if (a.curved && b.curved && share_a_corner(*a.curved, *b.curved, a.reach + b.reach + slack))
    return true;
  --halvings_left;
  const bool halves_a = !b.curved || (a.curved && a.box.margin > b.box.margin);
  const Neighbourhood& whole = halves_a ? a : b;
  const std::size_t side = side_to_halve(whole);
  for (const Interval half : {Interval(0, 0.5), Interval(0.5, 1)}) {
    Square cell = whole_square(*whole.curved);
    cell[side] = half;
    if (may_touch(Neighbourhood::of_cell(*whole.curved, cell, whole.reach), halves_a ? b : a, slack,
                  halvings_left))
      return true;
  }
  return false;
}

}  // namespace

Neighbourhood Neighbourhood::of_cell(const Patch& patch, const Square& cell, double reach) {
  std::optional<Patch> cut;
  if (cell != whole_square(patch)) cut = patch.part(cell);
  const Patch& part = cut ? *cut : patch;
  Neighbourhood result{box_round(part), nullptr, reach};
  // A margin of a few rounding errors is no curvature.
  if (result.box.margin > reach + 8 * part.point_error())
    result.curved =
        cut ? std::make_shared<const Patch>(std::move(*cut)) : std::make_shared<const Patch>(patch);
  result.box.margin += reach;
  return result;
}

bool surely_touch(const Neighbourhood& a, const Neighbourhood& b, double slack) {
  if (a.curved && b.curved && share_a_corner(*a.curved, *b.curved, a.reach + b.reach + slack))
    return true;
  if (!a.curved && !b.curved) return may_touch(a, b, slack);
  return holds_a_point_of(a, b, slack) || holds_a_point_of(b, a, slack);
}

bool may_touch(const Neighbourhood& a, const Neighbourhood& b, double slack) {
  // Enough to tell rings apart whose gap is 1e-5 of their radius.
  constexpr std::size_t kMostHalvings = 4096;
  std::size_t halvings_left = kMostHalvings;
  return may_touch(a, b, slack, halvings_left);
}

}  // namespace rootbox::solver
