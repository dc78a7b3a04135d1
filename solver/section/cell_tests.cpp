#include "section/cell_tests.hpp"

#include <algorithm>

namespace rootbox::solver {
namespace {

// Holds the second derivative along x of the cell's height z over the plane of the frame.
Interval bend_of_height(const PatchCell& cell, const Frame& frame) {
  const SecondJet<Box3> jet = jet_in_frame(cell.whole(), cell.square(), frame);
  const Box3 normal = cross(jet.first[0], jet.first[1]);
  if (normal.z.contains(0)) return Interval::whole();
  const Box3 gradient{normal.x / normal.z, normal.y / normal.z, 1};
  const Interval du = jet.first[1].y / normal.z;
  const Interval dv = -jet.first[0].y / normal.z;
  return square(du) * dot(gradient, jet.second[0]) + 2 * (du * dv) * dot(gradient, jet.second[1]) +
         square(dv) * dot(gradient, jet.second[2]);
}

}  // namespace

bool are_apart(const CellPair& cells, double tolerance) {
  const auto [a, b] = cells;
  if (!a->may_meet(b->points(), tolerance + b->error()) ||
      !b->may_meet(a->points(), tolerance + a->error()))
    return true;
  // The line in which the two mean planes meet.
  const Vec3 along = cross(a->frame()[2], b->frame()[2]);
  std::array ranges{Interval::empty(), Interval::empty()};
  for (std::size_t i = 0; i < 2; ++i) {
    for (const Vec3& point : cells[i]->points()) ranges[i] = hull(ranges[i], dot(along, point));
  }
  return std::max(ranges[0].low - ranges[1].high, ranges[1].low - ranges[0].high) >
         padded(length(along) * (tolerance + a->error() + b->error()));
}

std::optional<Monotone> find_monotone_axis(const CellPair& cells, double precision) {
  // A bound that only just excludes zero would give a gain far above the true one. That matters
  // more where the gain enlarges the rounding errors to a share of the precision.
  constexpr double kLeastShare = 0.125;
  constexpr double kCloseShare = 0.7;
  const double largest_gain = precision / (64 * (cells[0]->error() + cells[1]->error()));
  std::optional<Monotone> best;
  for (std::size_t i = 0; i < 2; ++i) {
    const Frame& own = cells[i]->frame();
    const Frame& other = cells[1 - i]->frame();
    const Box3& normals = cells[1 - i]->tangents().normal;
    // The other cell's normals in this cell's frame, as a centre and a radius.
    const auto turned = [&](std::size_t k) {
      return Vec3{dot(own[k], other[0]), dot(own[k], other[1]), dot(own[k], other[2])};
    };
    const std::array rows{turned(0), turned(1), turned(2)};
    const Vec3 normal = middle(normals);
    const Vec3 centre{dot(rows[0], normal), dot(rows[1], normal), dot(rows[2], normal)};
    for (std::size_t j = 0; j < 2; ++j) {
      const Box3& tangents = cells[i]->tangents().first[1 - j];
      const Vec3 tangent = middle(tangents);
      const Vec3 spread = radius(tangents);
      const Vec3 reach = abs(tangent.x * rows[0] + tangent.y * rows[1] + tangent.z * rows[2]) +
                         spread.x * abs(rows[0]) + spread.y * abs(rows[1]) +
                         spread.z * abs(rows[2]);
      const double size = farthest(tangents) * farthest(normals);
      const double product = std::abs(dot(tangent, centre));
      // The last term covers the rounding, and the frames' own.
      const double least = product - padded(dot(spread, abs(centre)) + dot(reach, radius(normals)) +
                                            128 * kRoundoff * size);
      if (least > (size < largest_gain * least ? kLeastShare : kCloseShare) * product &&
          (!best || size / least < best->gain))
        best = {{i, j}, padded(size / least)};
    }
  }
  return best;
}

bool is_nearly_flat(PatchCell& cell) {
  constexpr double kSteepest = 0.4;
  const Box3& normal = cell.tangents().normal;
  return std::max(normal.x.magnitude(), normal.y.magnitude()) < kSteepest * normal.z.magnitude();
}

bool is_gap_convex(const CellPair& cells, const Frame& frame) {
  const Interval bend = bend_of_height(*cells[0], frame) - bend_of_height(*cells[1], frame);
  return bend.low > 0 || bend.high < 0;
}

}  // namespace rootbox::solver
