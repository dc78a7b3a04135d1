#include "geometry/as_primitive.hpp"

#include <algorithm>
#include <cmath>

namespace rootbox::adapters {
namespace {

using solver::kFullTurn;
using solver::Primitive;
using Kind = Primitive::Kind;

// Files round their directions to twelve digits or more, and OCCT normalises them.
constexpr double kLargestSkew = 1e-13;

std::optional<Primitive> framed(Kind kind, const Box3& origin, const std::array<Box3, 3>& axes,
                                const Ranges& ranges) {
  Primitive primitive = point_primitive(origin);
  primitive.kind = kind;
  primitive.ranges = ranges;
  for (std::size_t i = 0; i < 3; ++i) {
    primitive.axes[i] = middle(axes[i]);
    primitive.skew += length(radius(axes[i]));
  }
  primitive.skew += solver::skew_of(primitive.axes);
  // A range of many turns has as many copies of each foot, and one far out loses its angle's
  // digits.
  for (std::size_t j = 0; j < 2; ++j) {
    if (primitive.is_angle(j) &&
        !(ranges[j].width() < 2 * kFullTurn && ranges[j].magnitude() < 4 * kFullTurn))
      return std::nullopt;
  }
  return primitive.skew <= kLargestSkew ? std::optional(primitive) : std::nullopt;
}

std::optional<Primitive> of_conic(const Conic& conic, const Ranges& ranges) {
  if (conic.kind == Conic::Kind::line) {
    const Vec3 direction = middle(conic.x);
    const Vec3 x = perpendicular(direction) / length(perpendicular(direction));
    return framed(Kind::line, conic.origin, {box_of(x), box_of(cross(direction, x)), conic.x},
                  ranges);
  }
  const double size = length(middle(conic.x));
  if (conic.kind != Conic::Kind::ellipse || !(size > 0)) return std::nullopt;
  const Box3 x = conic.x / Interval(size);
  const Box3 y = conic.y / Interval(size);
  std::optional<Primitive> circle =
      framed(Kind::circle, conic.origin, {x, y, box_of(cross(middle(x), middle(y)))}, ranges);
  if (circle) circle->major = size;
  return circle;
}

bool is_zero(Interval x) { return x == Interval(0); }

// The profile lies in the plane y = 0, as read_surface gives it for OCCT's elementary surfaces.
std::optional<Primitive> of_revolution(const Revolution& surface, const Ranges& ranges,
                                       double margin) {
  const Conic* profile = surface.profile.conic();
  if (profile == nullptr || !is_zero(profile->origin.y) || !is_zero(profile->origin.z) ||
      !is_zero(profile->x.y) || profile->origin.x.width() > 0)
    return std::nullopt;
  const double centre = profile->origin.x.low;
  const bool is_straight = profile->kind == Conic::Kind::line;
  const bool is_round = profile->kind == Conic::Kind::ellipse && is_zero(profile->x.z) &&
                        profile->x.x.width() == 0 && profile->y == Box3{0, 0, profile->x.x};
  if (!is_straight && !is_round) return std::nullopt;
  const Kind kind = is_straight ? (is_zero(profile->x.x) ? Kind::cylinder : Kind::cone)
                                : (centre == 0 ? Kind::sphere : Kind::torus);
  const Placement& frame = surface.frame;
  std::optional<Primitive> result =
      framed(kind, frame.point({}),
             {frame.vector({1, 0, 0}), frame.vector({0, 1, 0}), frame.vector({0, 0, 1})}, ranges);
  if (!result) return result;
  (kind == Kind::cylinder ? result->radius : result->major) = centre;
  if (is_round) result->radius = profile->x.x.low;
  if (is_straight) {
    result->sine = profile->x.x.middle();
    result->cosine = profile->x.z.middle();
    result->skew +=
        length(radius(profile->x)) + std::abs(dot(middle(profile->x), middle(profile->x)) - 1);
  }
  // The closed forms do not see what lies past an apex or a pole. A face's margin does not count.
  const double unused = margin > 0 ? margin / (1 + 2 * margin) * ranges[1].width() : 0;
  const double overshoot =
      std::max(0.0, -profile->bounds({ranges[1].low + unused, ranges[1].high - unused}).x.low);
  result->deviation += 2 * overshoot;
  const bool is_regular = 2 * overshoot <= kLargestDeviation;
  return is_regular && result->cosine > 0 && result->skew <= kLargestSkew && centre >= 0 &&
                 (kind == Kind::cone || result->radius > 0)
             ? result
             : std::nullopt;
}

}  // namespace

Primitive point_primitive(const Box3& point) {
  Primitive primitive;
  primitive.origin = middle(point);
  // The second term is the rounding of a point that is given back in the model's coordinates.
  primitive.deviation = length(radius(point)) + 4 * solver::kRoundoff * farthest(point);
  return primitive;
}

Primitive placed(Primitive primitive, const Placement& place) {
  if (place.is_identity()) return primitive;
  const Primitive origin = point_primitive(place.point(box_of(primitive.origin)));
  primitive.origin = origin.origin;
  primitive.deviation = solver::padded(primitive.deviation + origin.deviation);
  for (Vec3& axis : primitive.axes) {
    const Box3 image = place.vector(box_of(axis));
    axis = middle(image);
    primitive.skew += length(radius(image));
  }
  primitive.skew += solver::skew_of(primitive.axes);
  return primitive;
}

std::optional<Primitive> as_primitive(const ParametricGeometry& geometry, double margin) {
  if (const Box3* point = std::get_if<Box3>(&geometry.shape())) return point_primitive(*point);
  if (const Curve* curve = geometry.curve())
    return curve->conic() != nullptr ? of_conic(*curve->conic(), geometry.ranges()) : std::nullopt;
  if (const auto* turned = std::get_if<Revolution>(&geometry.shape()))
    return of_revolution(*turned, geometry.ranges(), margin);
  const auto* swept = std::get_if<Extrusion>(&geometry.shape());
  const Conic* line = swept != nullptr ? swept->profile.conic() : nullptr;
  if (line == nullptr || line->kind != Conic::Kind::line) return std::nullopt;
  return framed(
      Kind::plane, line->origin,
      {line->x, swept->direction, box_of(cross(middle(line->x), middle(swept->direction)))},
      geometry.ranges());
}

}  // namespace rootbox::adapters
