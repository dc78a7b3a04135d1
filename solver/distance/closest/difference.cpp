#include "distance/closest/difference.hpp"

#include <algorithm>
#include <utility>

#include "simd/kernels.hpp"

namespace rootbox::solver {
namespace {

Interval heights_of(const Patch& curve, const Vec3& unit) {
  Interval heights = Interval::empty();
  for (const Pole& pole : curve.poles())
    heights = hull(heights, dot(unit, pole.weighted()) / pole.weight());
  return heights;
}

// Whether a plane, at right angles to the shortest segment between the chords, proves the curves
// farther apart than `reach`.
bool are_apart(const Patch& a, const Patch& b, double reach) {
  const Vec3 offset = a.origin() - b.origin();
  const Vec3 along_a = a.poles().back().point() - a.poles()[0].point();
  const Vec3 along_b = b.poles().back().point() - b.poles()[0].point();
  const Vec3 start = offset + a.poles()[0].point() - b.poles()[0].point();
  const auto foot = [](const Vec3& along, const Vec3& to) {
    return std::clamp(dot(along, to) / (dot(along, along) + kUnderflow), 0.0, 1.0);
  };
  const Vec3 normal = cross(along_a, along_b);
  const double s =
      std::clamp(dot(cross(along_b, start), normal) / (dot(normal, normal) + kUnderflow), 0.0, 1.0);
  const double t = foot(along_b, start + s * along_a);
  const Vec3 leg = start + foot(along_a, t * along_b - start) * along_a - t * along_b;
  constexpr double kLeastLength = 1e-140;  // Its square does not underflow.
  const Vec3 unit = leg / padded(std::max(length(leg), kLeastLength));
  // The poles' errors, and the rounding of the dot products.
  const double error =
      a.point_error() + b.point_error() + 16 * kRoundoff * (a.size() + b.size() + length(offset));
  return dot(unit, offset) + heights_of(a, unit).low - heights_of(b, unit).high - error > reach;
}

// The surface a(s) - b(t). Its error holds those of both curves, and the rounding of the products.
Patch difference_of(const Patch& a, const Patch& b) {
  std::vector<Pole> poles;
  poles.reserve(a.poles().size() * b.poles().size());
  for (const Pole& q : b.poles()) {
    for (const Pole& p : a.poles())
      poles.push_back(
          Pole::of(q.weight() * p.weighted() - p.weight() * q.weighted(), p.weight() * q.weight()));
  }
  const auto heaviest = [](const Patch& curve) {
    return std::ranges::max(curve.poles(), {}, &Pole::weight).weight() + curve.error().weight;
  };
  const Vec3 origin = a.origin() - b.origin();
  const double weight = heaviest(a) * heaviest(b);
  const double size = a.size() + b.size() + length(origin);
  const double weight_error = heaviest(a) * b.error().weight + heaviest(b) * a.error().weight;
  return {std::move(poles),
          {a.degrees()[0], b.degrees()[0]},
          origin,
          {padded(heaviest(b) * a.error().weighted + heaviest(a) * b.error().weighted +
                  size * (weight_error + 4 * kRoundoff * weight)),
           a.is_rational() || b.is_rational() ? padded(weight_error + 2 * kRoundoff * weight) : 0}};
}

}  // namespace

bool search_difference(const Patch& a, const Patch& b, Incumbent& incumbent, Budget& budget,
                       ProjectionWork& work) {
  if (are_apart(a, b, incumbent.reach())) return true;
  // Two segments are quick anyway, and the squared distance costs the square of the poles' count.
  const std::size_t count = a.poles().size() * b.poles().size();
  constexpr std::size_t kPolesOfTwoSegments = 4;
  constexpr std::size_t kMostPoles = 64;
  if (count <= kPolesOfTwoSegments || count > kMostPoles) return false;
  static const Patch origin = Patch::constant({});
  const Patch difference = difference_of(a, b);
  const std::size_t known = incumbent.minima.size();
  project(origin, {&difference}, SquaredDistanceForm(difference), incumbent, budget, work);
  for (LocalMinimum& minimum : std::span(incumbent.minima).subspan(known)) {
    const auto [s, t] = minimum.at[1];
    const Box3 spread = minimum.extents[1] - box_of(minimum.points[1]);
    minimum.at = {Parameters{s, 0}, {t, 0}};
    minimum.points = {point_at(a, minimum.at[0]), point_at(b, minimum.at[1])};
    minimum.extents = {box_of(minimum.points[0]) + spread, box_of(minimum.points[1]) + spread};
    minimum.normal = {};
    const OrientedBox both = minimum.neighbourhoods[1].box;
    for (std::size_t i = 0; i < 2; ++i)
      minimum.neighbourhoods[i] = {{minimum.points[i], {both.along[i], {}}, both.margin}};
  }
  return work.cells.empty();
}

}  // namespace rootbox::solver
