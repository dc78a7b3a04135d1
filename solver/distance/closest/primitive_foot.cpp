#include "distance/closest/primitive_foot.hpp"

#include <algorithm>
#include <cmath>

namespace rootbox::solver {
namespace {

// A patch's arcs must stay well below a half turn.
constexpr double kLongestArc = 2.2;

// A turn by x moves the foot on a circle of radius b from a point at a from its centre, and adds
// 2 a b (1 - cos x) to their squared distance. This is how far x may go before that is spread^2.
double free_angle(double a, double b, double spread) {
  const double sine_squared = spread * spread / (4 * a * b);
  return sine_squared < 1 ? 2 * std::asin(std::sqrt(sine_squared)) : std::numbers::pi;
}

// How far each parameter may move from the foot while the distance stays within the tolerance. A
// straight direction needs no more than the spread, which each neighbourhood has anyway.
Parameters free_steps(const Primitive& primitive, const Elevation& point, double spread) {
  const Parameters speeds = primitive.speeds(point);
  return {primitive.is_angle(0) ? free_angle(point.from_axis, speeds[0], spread) : 0,
          primitive.is_angle(1) ? free_angle(point.from_core, speeds[1], spread) : 0};
}

// Calls `visit(part)` for parts of the box that `patch_on` can take.
template <class Visit>
void for_each_arc(const Primitive& primitive, const Square& box, Visit visit) {
  const auto count_of = [&](std::size_t j) {
    return primitive.is_angle(j)
               ? std::max(1, static_cast<int>(std::ceil(box[j].width() / kLongestArc)))
               : 1;
  };
  const auto part_of = [&](std::size_t j, int k) {
    const double count = count_of(j);
    return Interval(std::lerp(box[j].low, box[j].high, k / count),
                    std::lerp(box[j].low, box[j].high, (k + 1) / count));
  };
  for (int i = 0; i < count_of(0); ++i) {
    for (int j = 0; j < count_of(1); ++j) visit(Square{part_of(0, i), part_of(1, j)});
  }
}

}  // namespace

Side TrimmedPrimitive::locate(const Square& box) const {
  Side side = Side::outside;
  primitive->for_each_copy(box, [&](const Square& copy) {
    if (side == Side::inside) return;
    const Square within{intersection(copy[0], primitive->ranges[0]),
                        intersection(copy[1], primitive->ranges[1])};
    const Side own = trimming != nullptr ? (*trimming)(within) : Side::inside;
    if (own == Side::outside) return;
    side = own == Side::inside && within == copy && inversion == nullptr ? Side::inside
                                                                         : Side::boundary;
  });
  return side;
}

std::optional<SurfacePoint> TrimmedPrimitive::point_at(const Parameters& at) const {
  std::optional<SurfacePoint> result;
  primitive->for_each_copy({at[0], at[1]}, [&](const Square& copy) {
    if (result || (trimming != nullptr && (*trimming)(copy) == Side::outside)) return;
    const Parameters own{copy[0].low, copy[1].low};
    result = inversion != nullptr ? (*inversion)(primitive->point(own))
                                  : SurfacePoint{own, primitive->point(own)};
  });
  return result;
}

void Projected::find_foot(const TrimmedPrimitive& target, double precision) {
  const Primitive& primitive = *target.primitive;
  Parameters at = primitive.foot(local);
  foot = target.point_at(at);
  const std::array is_free{primitive.is_angle(0) && elevation.from_axis < precision / 2,
                           primitive.is_angle(1) && elevation.from_core < precision / 2};
  if (foot || !(is_free[0] || is_free[1])) return;
  // If these few miss the face, the ring crosses an edge.
  for (const double share : {0.5, 0.25, 0.75}) {
    for (std::size_t j = 0; j < 2; ++j) {
      if (is_free[j]) at[j] = std::lerp(primitive.ranges[j].low, primitive.ranges[j].high, share);
    }
    if (!foot) foot = target.point_at(at);
  }
}

bool Projected::has_many_feet(const Primitive& primitive, double precision, double spread) const {
  return (primitive.is_angle(0) && elevation.from_axis < precision / 2 &&
          primitive.speeds(elevation)[0] > kLargestBall * spread) ||
         (primitive.is_angle(1) && elevation.from_core < precision / 2);
}

void add_minimum(LocalMinimum minimum, const Projected& witness, Square feet,
                 const Primitive& primitive, Incumbent& incumbent) {
  minimum.is_witnessed = witness.foot.has_value();
  if (witness.foot) {
    minimum.at[1] = witness.foot->at;
    minimum.points[1] = witness.foot->point;
    minimum.distance = length(witness.foot->point - witness.point);
    if (primitive.is_surface())
      minimum.normal = primitive.orientation() *
                       primitive.normal(primitive.foot(primitive.local(witness.foot->point)));
  }
  const double spread = incumbent.spread(minimum.distance);
  const Parameters steps = free_steps(primitive, witness.elevation, spread);
  const Parameters speeds = primitive.speeds(witness.elevation);
  double size = 0;
  for (std::size_t j = 0; j < 2; ++j) {
    const double half = std::min(feet[j].width() / 2 + steps[j],
                                 primitive.is_angle(j) ? std::numbers::pi : kInfinity);
    feet[j] = {feet[j].middle() - half, feet[j].middle() + half};
    size += speeds[j] * feet[j].width();
  }
  if (size <= kLargestBall * spread && witness.foot) {
    const double reach = std::max(spread, size / 2);
    minimum.extents[1] = widened(box_of(minimum.points[1]), reach);
    minimum.neighbourhoods[1] = {{minimum.points[1], {}, reach}};
    return incumbent.add(minimum);
  }
  // The parts have no witness of their own. They touch each other and the foot, and so are one
  // place.
  primitive.for_each_copy(feet, [&](const Square& copy) {
    const Square within{intersection(copy[0], primitive.ranges[0]),
                        intersection(copy[1], primitive.ranges[1])};
    for_each_arc(primitive, within, [&](const Square& part) {
      const Patch patch = primitive.patch_on(part);
      minimum.extents[1] = widened(patch.bounds(), spread);
      minimum.neighbourhoods[1] = Neighbourhood::of_cell(patch, whole_square(patch), spread);
      minimum.is_witnessed = false;
      incumbent.add(minimum);
    });
  });
  if (!witness.foot) return;
  minimum.is_witnessed = true;
  minimum.extents[1] = widened(box_of(minimum.points[1]), spread);
  minimum.neighbourhoods[1] = {{minimum.points[1], {}, spread}};
  incumbent.add(minimum);
}

void project(const Patch& point, const TrimmedPrimitive& target, Incumbent& incumbent) {
  const Primitive& primitive = *target.primitive;
  const Vec3 local = primitive.local(point.origin());
  Projected witness{point.origin(), local, primitive.elevation(local)};
  const double noise = point.size() + primitive.error_within(length(local));
  const double lower = std::max(0.0, std::abs(witness.elevation.distance) - noise);
  if (lower > incumbent.reach()) return;
  const double precision = incumbent.precision(noise - primitive.deviation);
  witness.find_foot(target, precision);
  const bool is_level = witness.has_many_feet(primitive, precision, incumbent.spread(lower));
  if (!witness.foot) {
    incumbent.leave_to_edges(2 * noise);
    if (!is_level) return;
  }
  if (witness.foot) incumbent.close(lower);
  if (witness.foot && is_level) incumbent.add_continuum(lower);
  LocalMinimum minimum;
  minimum.points[0] = point.origin();
  minimum.extents[0] = box_of(point.origin());
  minimum.neighbourhoods[0] = {{point.origin()}};
  minimum.distance = lower;
  const Parameters at = primitive.foot(local);
  add_minimum(minimum, witness, {at[0], at[1]}, primitive, incumbent);
}

}  // namespace rootbox::solver
