#include "primitive/recognition.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "primitive/level_sets.hpp"

namespace rootbox::solver {
namespace {

using Kind = Primitive::Kind;

Vec3 normalised(const Vec3& v) { return v / length(v); }

// The x axis is as near to `towards` as it can be.
Primitive framed(Kind kind, const Vec3& origin, const Vec3& axis, const Vec3& towards) {
  Primitive primitive;
  primitive.kind = kind;
  primitive.origin = origin;
  const Vec3 z = normalised(axis);
  Vec3 y = normalised(cross(z, towards));
  y = normalised(y - dot(y, z) * z);
  primitive.axes = {cross(y, z), y, z};
  primitive.skew = 16 * kRoundoff;
  return primitive;
}

// Three points, with the normals of a surface, from one end of the patches to the other. They are
// off the corners, where a closed surface has its seam and a sphere its poles.
struct Samples {
  explicit Samples(std::span<const Patch* const> patches) {
    constexpr std::array<Parameters, 3> kPlaces{{{0.11, 0.13}, {0.47, 0.61}, {0.67, 0.89}}};
    for (std::size_t i = 0; i < 3; ++i) {
      std::array<Vec3, 2> tangents;
      points[i] = patches[i * patches.size() / 3]->point(kPlaces[i][0], kPlaces[i][1], tangents);
      normals[i] = normalised(cross(tangents[0], tangents[1]));
    }
  }

  std::array<Vec3, 3> points;
  std::array<Vec3, 3> normals;
};

Primitive circle_through(const std::array<Vec3, 3>& points) {
  const Vec3 a = points[0] - points[1];
  const Vec3 b = points[2] - points[1];
  const Vec3 normal = cross(a, b);
  const Vec3 to_centre = cross(dot(a, a) * b - dot(b, b) * a, normal) / (2 * dot(normal, normal));
  Primitive circle = framed(Kind::circle, points[1] + to_centre, normal, -to_centre);
  circle.major = length(to_centre);
  return circle;
}

std::vector<Primitive> curves_through(const Samples& samples) {
  const auto& [first, middle, last] = samples.points;
  return {framed(Kind::line, middle, last - first, perpendicular(last - first)),
          circle_through(samples.points)};
}

// Adds the cone and the torus that the patch would be if it turned about an axis along this
// parameter.
void add_revolutions(const Patch& patch, std::size_t turning, std::vector<Primitive>& result) {
  const auto line_along = [&](std::size_t j) {
    const auto at = [&](double t) { return j == 0 ? patch.point(t, 0.5) : patch.point(0.5, t); };
    return std::array{at(0), at(0.5), at(1)};
  };
  Primitive cone = circle_through(line_along(turning));
  Primitive torus = cone;
  std::array<Vec3, 3> meridian = line_along(1 - turning);
  for (Vec3& point : meridian) {
    const Vec3 local = cone.local(point);
    point = {std::hypot(local.x, local.y), local.z, 0};
  }
  const Vec3 ruling = normalised(meridian[2] - meridian[0]);
  cone.kind = Kind::cone;
  cone.sine = ruling.y < 0 ? -ruling.x : ruling.x;
  cone.cosine = std::abs(ruling.y);
  if (cone.cosine > 0) result.push_back(cone);
  const Primitive tube = circle_through(meridian);
  torus.kind = Kind::torus;
  torus.origin = torus.origin + tube.origin.y * torus.axes[2];
  torus.major = tube.origin.x;
  torus.radius = tube.major;
  if (torus.major > 0) result.push_back(torus);
}

// A face's margin may add slivers to its patches.
const Patch& largest_of(std::span<const Patch* const> patches) {
  return *std::ranges::max(patches, {}, [](const Patch* patch) {
    std::array<Vec3, 2> tangents;
    patch->point(0.5, 0.5, tangents);
    return length(cross(tangents[0], tangents[1]));
  });
}

// Along the normals of a sphere, or seen along a cylinder's axis, all points lead to one centre.
std::vector<Primitive> surfaces_through(const Samples& samples, const Patch& patch) {
  const auto& [points, normals] = samples;
  const std::size_t other =
      length(cross(normals[1], normals[0])) > length(cross(normals[1], normals[2])) ? 0 : 2;
  const Vec3 turn = normals[other] - normals[1];
  const double radius = dot(points[other] - points[1], turn) / dot(turn, turn);
  std::vector<Primitive> result{framed(Kind::plane, points[1], normals[1], points[2] - points[0])};
  for (const Kind kind : {Kind::cylinder, Kind::sphere}) {
    result.push_back(framed(kind, points[1] - radius * normals[1],
                            cross(normals[1], normals[other]), radius * normals[1]));
    result.back().radius = std::abs(radius);
  }
  for (std::size_t turning = 0; turning < 2; ++turning) add_revolutions(patch, turning, result);
  return result;
}

// Widens the ranges and the deviation to hold the cell. False if the deviation may be above the
// limit. On a large cell of a cone or a torus, the cofactor may not be proved positive.
bool measure_cell(LevelSets& sets, const Square& cell, double limit, Primitive& primitive) {
  constexpr double kSmallestCell = 1.0 / 8;
  sets.cut(cell);
  if (const double deviation = sets.distances().magnitude(); deviation <= limit) {
    const Square feet = sets.feet();
    primitive.deviation = std::max(primitive.deviation, deviation);
    primitive.ranges = {hull(primitive.ranges[0], feet[0]), hull(primitive.ranges[1], feet[1])};
    return true;
  }
  if (std::max(cell[0].width(), cell[1].width()) <= kSmallestCell) return false;
  const std::array halves = halves_of(cell);
  return measure_cell(sets, halves[0], limit, primitive) &&
         measure_cell(sets, halves[1], limit, primitive);
}

// Sets the ranges and the deviation. False if the deviation may be above the limit.
bool measure(Primitive& primitive, std::span<const Patch* const> patches, double limit) {
  const Primitive exact = primitive;
  LevelSets sets;
  Square& ranges = primitive.ranges;
  ranges = {Interval::empty(), Interval::empty()};
  for (const Patch* patch : patches) {
    if (!LevelSets::can_take(exact, *patch)) return false;
    sets.reset(exact, *patch);
    if (!measure_cell(sets, whole_square(*patch), limit, primitive)) return false;
  }
  constexpr Interval kTurn(-std::numbers::pi, std::numbers::pi);
  if (primitive.is_angle(0) && !kTurn.contains(ranges[0])) ranges[0] = kTurn;
  if (primitive.kind == Kind::sphere) ranges[1] = intersection(ranges[1], 0.5 * kTurn);
  if (primitive.kind == Kind::torus && !kTurn.contains(ranges[1])) ranges[1] = kTurn;
  return true;
}

}  // namespace

std::optional<Primitive> recognise(std::span<const Patch* const> patches, double deviation) {
  const Samples samples(patches);
  const Vec3 corner = patches[0]->point(0, 0);
  for (Primitive& primitive : patches[0]->degrees()[1] > 0
                                  ? surfaces_through(samples, largest_of(patches))
                                  : curves_through(samples)) {
    // One more point rules out nearly every free-form shape, and any primitive with a NaN.
    if (!(std::abs(primitive.elevation(primitive.local(corner)).distance) <= deviation)) continue;
    if (measure(primitive, patches, deviation)) return primitive;
  }
  return std::nullopt;
}

}  // namespace rootbox::solver
