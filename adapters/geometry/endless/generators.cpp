#include "geometry/endless/generators.hpp"

#include "interval/elementary.hpp"

namespace rootbox::adapters {
namespace {

using solver::Laurent;

// A range this wide counts as unbounded, and is cut for each query: converted whole, it would have
// too large a rounding error.
constexpr double kWideRange = 1e8;

bool is_wide(Interval range) { return !(range.width() < kWideRange); }

// A bound on how far a unit vector is stretched.
double stretch_of(const Placement& place) { return farthest(place.vector(widened(Box3{}, 1))); }

// Whether the profile sweeps out a cylinder: it is a line parallel to the axis.
bool is_ruling(const Conic& profile) {
  // Allows for the rounding of the profile's move into the surface's frame.
  constexpr double kLargestSlope = 64 * solver::kRoundoff;
  return profile.kind == Conic::Kind::line &&
         farthest(Box3{profile.x.x, profile.x.y, 0}) <= kLargestSlope * profile.x.z.mignitude();
}

Conic rotated(const Conic& profile, Interval angles, const Placement& frame) {
  const Placement rotation(
      {}, {{{cos(angles), sin(angles), 0}, {-sin(angles), cos(angles), 0}, {0, 0, 1}}});
  return profile.placed(rotation).placed(frame);
}

std::optional<Generator> generator_of(const Extrusion& sweep, const Ranges& ranges) {
  std::optional<Conic> profile = enclosing_conic(sweep.profile);
  if (profile && !is_wide(ranges[1])) {
    profile->origin = profile->origin + ranges[1] * sweep.direction;
    return Generator{*profile, ranges[0]};
  }
  if (profile && is_wide(ranges[0])) return std::nullopt;
  return Generator{{Conic::Kind::line, sweep.profile.bounds(ranges[0]), sweep.direction, {}},
                   ranges[1]};
}

std::optional<Generator> generator_of(const Revolution& sweep, const Ranges& ranges) {
  std::optional<Conic> profile = enclosing_conic(sweep.profile);
  if (!profile || !is_ruling(*profile)) return std::nullopt;
  profile->x = {0, 0, profile->x.z};
  return Generator{rotated(*profile, ranges[0], sweep.frame), ranges[1]};
}

// `bounds_where` for a surface of revolution, taken in slices of its angle. A slice is halved while
// its range is much larger than that of its middle meridian, since the excess then comes from
// interval overestimation and not from the geometry.
Box3 bounds_of_slices(const Revolution& sweep, const Ranges& ranges, double thickness,
                      const std::function<Interval(const Conic&)>& range_of) {
  // Both limits trade time for a tighter box. The box is valid whatever they are.
  constexpr std::size_t kMostSlices = 1024;
  constexpr double kLoosest = 8;
  const std::optional<Conic> profile = enclosing_conic(sweep.profile);
  if (!profile) return solver::kWholeSpace;
  const auto slice = [&](Interval angles) {
    Conic conic = rotated(*profile, angles, sweep.frame);
    conic.origin = widened(conic.origin, thickness);
    return Generator{conic, intersection(range_of(conic), ranges[1])};
  };
  const auto size_of = [](const Generator& g) {
    return g.range.is_empty() ? 0 : g.range.magnitude();
  };
  Box3 box = solver::kEmptyBox;
  std::vector<Interval> slices{ranges[0]};
  for (std::size_t count = 0; !slices.empty(); ++count) {
    const Interval angles = slices.back();
    slices.pop_back();
    const Generator part = slice(angles);
    const double in_middle = size_of(slice(angles.middle()));
    if (in_middle == solver::kInfinity) return solver::kWholeSpace;
    if (size_of(part) > kLoosest * in_middle + kLongestPiece && count < kMostSlices) {
      slices.insert(slices.end(), {{angles.low, angles.middle()}, {angles.middle(), angles.high}});
    } else if (!part.range.is_empty()) {
      box = hull(box, part.conic.bounds(part.range));
    }
  }
  return box;
}

// Polynomials that vanish if the point lies on the conic, or can be moved onto the conic along
// `sweep`. With origin + f x + g y as the conic, Cramer's rule gives f and g.
std::vector<Laurent> equations_of(const Conic& conic, const std::optional<Box3>& sweep,
                                  const LaurentVector& point) {
  const LaurentVector offset = point - constant_vector(conic.origin);
  const LaurentVector x = constant_vector(conic.x);
  if (conic.kind == Conic::Kind::line) {
    if (sweep) return {dot(offset, cross(x, constant_vector(*sweep)))};
    const LaurentVector moment = cross(offset, x);
    return {moment.x, moment.y, moment.z};
  }
  const LaurentVector y = constant_vector(conic.y);
  const LaurentVector third = sweep ? constant_vector(*sweep) : cross(x, y);
  const Laurent volume = dot(x, cross(y, third));
  const Laurent f = dot(offset, cross(y, third));
  const Laurent g = dot(offset, cross(third, x));
  std::vector<Laurent> equations{
      conic.kind == Conic::Kind::parabola ? f * volume - g * g : f * f - g * g - volume * volume};
  if (!sweep) equations.push_back(dot(offset, third));
  return equations;
}

// The implicit equation of a cone or a hyperboloid: the point is as far from the axis as the line
// is at the point's height.
Laurent equation_of_revolved_line(const Conic& line, const Placement& frame,
                                  const LaurentVector& point) {
  const Placement inverse = frame.inverse();
  const auto column = [&](const Box3& axis) { return constant_vector(inverse.vector(axis)); };
  const LaurentVector p = constant_vector(inverse.point({})) + point.x * column({1, 0, 0}) +
                          point.y * column({0, 1, 0}) + point.z * column({0, 0, 1});
  const LaurentVector origin = constant_vector(line.origin);
  const LaurentVector direction = constant_vector(line.x);
  const LaurentVector q = direction.z * origin + (p.z - origin.z) * direction;
  return (p.x * p.x + p.y * p.y) * direction.z * direction.z - q.x * q.x - q.y * q.y;
}

}  // namespace

LaurentVector constant_vector(const Box3& box) {
  return {Laurent(box.x), Laurent(box.y), Laurent(box.z)};
}

ConicPath::ConicPath(const Conic& conic)
    : indeterminate(conic.kind == Conic::Kind::hyperbola ? solver::Indeterminate::exp_t
                                                         : solver::Indeterminate::t) {
  Laurent f(1, conic.kind == Conic::Kind::parabola ? 2 : 1);
  Laurent g(1, 1);
  if (conic.kind == Conic::Kind::hyperbola) {
    f = Laurent(0.5, 1) + Laurent(0.5, -1);
    g = Laurent(0.5, 1) - Laurent(0.5, -1);
  }
  point =
      constant_vector(conic.origin) + f * constant_vector(conic.x) + g * constant_vector(conic.y);
}

LaurentVector ConicPath::tangent() const {
  return {point.x.derivative(indeterminate), point.y.derivative(indeterminate),
          point.z.derivative(indeterminate)};
}

std::optional<Conic> enclosing_conic(const Curve& curve) {
  if (const Conic* conic = curve.open_conic()) return *conic;
  const Offset* offset = curve.offset();
  std::optional<Conic> conic =
      offset != nullptr ? enclosing_conic(*offset->base->curve()) : std::nullopt;
  if (!conic) return std::nullopt;
  conic->origin = widened(conic->origin, std::abs(offset->distance));
  return conic->placed(offset->place);
}

OffsetBasis::OffsetBasis(const ParametricGeometry& whole) : geometry(whole) {
  if (const Offset* offset = std::get_if<Offset>(&whole.shape())) {
    geometry = ParametricGeometry(offset->base->shape(), whole.ranges()).placed(offset->place);
    distance = solver::padded(std::abs(offset->distance) * stretch_of(offset->place));
  }
}

std::optional<Generator> generator_of(const ParametricGeometry& geometry) {
  const OffsetBasis basis(geometry);
  std::optional<Generator> result;
  if (const Curve* curve = basis.geometry.curve()) {
    if (const auto conic = enclosing_conic(*curve)) result = {*conic, geometry.ranges()[0]};
  } else if (const auto* extrusion = std::get_if<Extrusion>(&basis.geometry.shape())) {
    result = generator_of(*extrusion, geometry.ranges());
  } else if (const auto* revolution = std::get_if<Revolution>(&basis.geometry.shape())) {
    result = generator_of(*revolution, geometry.ranges());
  }
  if (result) result->conic.origin = widened(result->conic.origin, basis.distance);
  return result;
}

Box3 bounds_where(const ParametricGeometry& geometry,
                  const std::function<Interval(const Conic&)>& range_of) {
  if (const std::optional<Generator> generator = generator_of(geometry)) {
    const Interval range = intersection(range_of(generator->conic), generator->range);
    return range.is_empty() ? solver::kEmptyBox : generator->conic.bounds(range);
  }
  const OffsetBasis basis(geometry);
  const auto* revolution = std::get_if<Revolution>(&basis.geometry.shape());
  return revolution != nullptr
             ? bounds_of_slices(*revolution, geometry.ranges(), basis.distance, range_of)
             : geometry.bounds();
}

std::optional<EndlessPlane> endless_plane(const ParametricGeometry& geometry) {
  const auto* sweep = std::get_if<Extrusion>(&geometry.shape());
  const Conic* line = sweep != nullptr ? sweep->profile.conic() : nullptr;
  if (line == nullptr || line->kind != Conic::Kind::line || generator_of(geometry))
    return std::nullopt;
  return EndlessPlane{line->origin, {line->x, sweep->direction}, geometry.ranges()};
}

std::vector<Laurent> equations_along(const ConicPath& path, const ParametricGeometry& geometry,
                                     double reach) {
  const auto within = [&](double distance) {
    return path.point + constant_vector(widened(Box3{}, distance));
  };
  if (const auto generator = generator_of(geometry))
    return equations_of(generator->conic, {}, within(reach));
  const OffsetBasis basis(geometry);
  const LaurentVector point = within(solver::padded(reach + basis.distance));
  if (const auto* sweep = std::get_if<Extrusion>(&basis.geometry.shape())) {
    if (const auto profile = enclosing_conic(sweep->profile))
      return equations_of(*profile, sweep->direction, point);
  }
  if (const auto* sweep = std::get_if<Revolution>(&basis.geometry.shape())) {
    const std::optional<Conic> profile = enclosing_conic(sweep->profile);
    if (profile && profile->kind == Conic::Kind::line)
      return {equation_of_revolved_line(*profile, sweep->frame, point)};
  }
  return {};
}

}  // namespace rootbox::adapters
