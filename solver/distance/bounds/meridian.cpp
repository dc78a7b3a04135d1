#include "distance/bounds/meridian.hpp"

#include <algorithm>
#include <vector>

#include "bezier/square_product.hpp"

namespace rootbox::solver {
namespace {

// A patch with a larger error than this share of its size is no use as a meridian.
constexpr double kLargestError = 1e-9;

struct Line {
  Vec3 point;
  Vec3 direction;  // Of length 1, up to rounding.
};

// The axis of the circle through three points of the middle parameter line along `side`.
Line axis_of(const Patch& patch, std::size_t side) {
  const auto at = [&](double t) { return side == 0 ? patch.point(t, 0.5) : patch.point(0.5, t); };
  const Vec3 p = at(0) - at(0.5);
  const Vec3 q = at(1) - at(0.5);
  const Vec3 normal = cross(p, q);
  return {at(0.5) + cross(dot(p, p) * q - dot(q, q) * p, normal) / (2 * dot(normal, normal)),
          normal / length(normal)};
}

// How far the points of this curve are from having length 1.
double departure_from_unit(std::vector<Pole> arc) {
  const std::size_t count = arc.size();
  double largest = 0;
  for (const Pole& pole : arc)
    largest = std::max({largest, length(pole.weighted()), pole.weight()});
  const double error = error_of_square(count, largest, 0);
  std::vector<Pole> squares;
  square_of(
      arc, {count - 1, 0},
      [](const Pole& a, const Pole& b) {
        return Pole::of({dot(a.weighted(), b.weighted()), 0, 0}, a.weight() * b.weight());
      },
      squares);
  double departure = 0;
  for (const Pole& c : squares) {
    departure = std::max(departure,
                         (widened(c.lanes[0], error) / widened(c.weight(), error) - 1).magnitude());
  }
  return departure;
}

// The poles of a surface of revolution are products of a meridian's and those of an arc of the unit
// circle. Both factors are read off the net, and the residual of the products becomes the
// meridian's error.
std::optional<Patch> meridian_of(const Patch& patch, std::size_t side, const Line& axis) {
  const std::size_t around = patch.degrees()[side] + 1;
  const std::size_t along = patch.degrees()[1 - side] + 1;
  const Vec3 shift = patch.origin() - axis.point;
  const auto pole = [&](std::size_t i, std::size_t j) {
    const Pole& p = patch.poles()[side == 0 ? j * around + i : i * along + j];
    return Pole::of(p.weighted() + p.weight() * shift, p.weight());
  };
  const auto radial = [&](const Pole& p) {
    return p.weighted() - dot(p.weighted(), axis.direction) * axis.direction;
  };
  std::vector<Pole> meridian;
  std::size_t widest = 0;
  for (std::size_t j = 0; j < along; ++j) {
    const Pole p = pole(0, j);
    meridian.push_back(
        Pole::of({length(radial(p)), dot(p.weighted(), axis.direction), 0}, p.weight()));
    if (meridian[j].lanes[0] > meridian[widest].lanes[0]) widest = j;
  }
  std::vector<Pole> arc;
  for (std::size_t i = 0; i < around; ++i) {
    arc.push_back(Pole::of(radial(pole(i, widest)) / meridian[widest].lanes[0],
                           pole(i, widest).weight() / meridian[widest].weight()));
  }
  PoleError residual;
  Interval weights = Interval::empty();
  double tilt = 0;
  for (std::size_t i = 0; i < around; ++i) {
    tilt = std::max(tilt, std::abs(dot(arc[i].point(), axis.direction)));
    for (std::size_t j = 0; j < along; ++j) {
      const auto [radius, height, unused, weight] = meridian[j].lanes;
      const Pole gap = pole(i, j) - Pole::of(radius * arc[i].weighted() +
                                                 arc[i].weight() * height * axis.direction,
                                             arc[i].weight() * weight);
      if (!(length(gap.weighted()) + std::abs(gap.weight()) < kInfinity)) return std::nullopt;
      residual = {std::max(residual.weighted, length(gap.weighted())),
                  std::max(residual.weight, std::abs(gap.weight()))};
      weights = hull(weights, pole(i, j).weight());
    }
  }
  const double size = length(shift) + patch.size();
  // The patch's own error, the residual, the arc's departure from a unit circle round the axis, and
  // the rounding of all these.
  const double error = padded(
      patch.point_error() + residual.of_point(size, weights.low) +
      size * (departure_from_unit(arc) + 2 * tilt + 64 * kRoundoff * weights.high / weights.low));
  if (!(error <= kLargestError * size)) return std::nullopt;
  return Patch(std::move(meridian), {along - 1, 0}, {}, {error * weights.high, 0});
}

std::optional<Patch> meridian_of(const Patch& patch, const Line& axis) {
  for (const std::size_t side : {0U, 1U}) {
    if (patch.degrees()[side] < 2) continue;
    if (std::optional<Patch> meridian = meridian_of(patch, side, axis)) return meridian;
  }
  return std::nullopt;
}

}  // namespace

std::optional<std::array<Patch, 2>> common_meridians(const Patch& a, const Patch& b) {
  for (const std::size_t side : {0U, 1U}) {
    if (a.degrees()[side] < 2) continue;
    const Line axis = axis_of(a, side);
    const std::optional<Patch> first = meridian_of(a, side, axis);
    const std::optional<Patch> second = first ? meridian_of(b, axis) : std::nullopt;
    if (second) return std::array{*first, *second};
  }
  return std::nullopt;
}

}  // namespace rootbox::solver
