#include "geometry/endless/window.hpp"

#include <algorithm>

#include "geometry/endless/generators.hpp"

namespace rootbox::adapters {
namespace {

using solver::Laurent;

bool is_empty(const Box3& box) { return box.x.is_empty(); }

// An empty box counts as found: it proves that there is no solution.
bool is_found(const Window& window) { return is_bounded(window.box); }

bool are_parallel(const Box3& one, const Box3& other) {
  const LaurentVector product = cross(constant_vector(one), constant_vector(other));
  return product.x.is_zero() && product.y.is_zero() && product.z.is_zero();
}

// Encloses each parameter at which the conic is within `reach` of the geometry.
Interval common_roots(const Conic& conic, const ParametricGeometry& geometry, double reach) {
  const ConicPath path(conic);
  Interval range = Interval::whole();
  for (const Laurent& equation : equations_along(path, geometry, reach))
    range = intersection(range, equation.roots(path.indeterminate));
  return range;
}

// Encloses the points at which the generator, projected onto an endless plane, crosses the lines
// that bound the plane.
Box3 border_crossings(const Generator& generator, const EndlessPlane& plane) {
  const ConicPath path(generator.conic);
  Interval range = Interval::empty();
  for (std::size_t j = 0; j < 2; ++j) {
    for (const double end : {plane.ranges[j].low, plane.ranges[j].high}) {
      if (std::isinf(end)) continue;
      const LaurentVector corner = constant_vector(plane.origin + Interval(end) * plane.axes[j]);
      const Laurent side =
          dot(path.point - corner, cross(plane.normal(), constant_vector(plane.axes[1 - j])));
      if (!side.is_constant()) range = hull(range, side.roots(path.indeterminate));
    }
  }
  range = intersection(range, generator.range);
  return range.is_empty() ? solver::kEmptyBox : generator.conic.bounds(range);
}

// The window where the generator of `a` stays at a constant distance from `b`.
Window parallel_window(const ParametricGeometry& a, const Generator& generator,
                       const ParametricGeometry& b) {
  Box3 box = hull(a.core(), b.core());
  if (const auto plane = endless_plane(b)) box = hull(box, border_crossings(generator, *plane));
  return {box, true};
}

// The window of two endless planes. Untrimmed planes meet in one line or are parallel, so a box
// round one point of that line, or round their origins, shows all that there is.
Window window_of_planes(const ParametricGeometry& a, const ParametricGeometry& b, double reach) {
  const std::optional<EndlessPlane> one = endless_plane(a);
  const std::optional<EndlessPlane> other = endless_plane(b);
  if (!one || !other || !other->is_whole()) return {};
  Box3 nearest = solver::kWholeSpace;
  bool is_parallel = true;
  for (const Box3& axis : one->axes) {
    if (dot(constant_vector(axis), other->normal()).is_zero()) continue;
    is_parallel = false;
    const Conic line{Conic::Kind::line, one->origin, axis, {}};
    const Box3 crossing = line.bounds(common_roots(line, b, reach));
    if (farthest(crossing) < farthest(nearest)) nearest = crossing;
  }
  if (is_parallel) return {hull(a.core(), b.core()), true};
  return one->is_whole() ? Window{nearest, true} : Window();
}

// Encloses the points of `a` that are within `reach` of `b`.
Window window_near(const ParametricGeometry& a, const ParametricGeometry& b, double reach) {
  if (endless_plane(a) && !is_bounded(a.bounds())) return window_of_planes(a, b, reach);
  const Window window{
      bounds_where(a, [&](const Conic& conic) { return common_roots(conic, b, reach); })};
  const std::optional<Generator> generator = generator_of(a);
  if (is_found(window) || !generator) return window;
  const std::vector<Laurent> equations = equations_along(ConicPath(generator->conic), b, reach);
  if (equations.empty() || !std::ranges::all_of(equations, &Laurent::is_constant)) return {};
  return parallel_window(a, *generator, b);
}

// Encloses each t at which the conic has a normal through a point of `box`. With a `sweep`, both
// are first projected along that direction.
Interval feet_on(const Conic& conic, const Box3& box, const std::optional<Box3>& sweep = {}) {
  const ConicPath path(conic);
  const auto seen = [&](const LaurentVector& v) {
    return sweep ? cross(v, constant_vector(*sweep)) : v;
  };
  return dot(seen(path.point - constant_vector(box)), seen(path.tangent()))
      .roots(path.indeterminate);
}

// Whether an open curve has the normals of its enclosing conic. An offset has them if it stays in
// the conic's plane. With a `sweep`, the question is about the extrusions of both, whose normals
// agree if the sweep is parallel to the offset's axis.
bool has_normals_of_its_conic(const Curve& curve, const std::optional<Box3>& sweep = {}) {
  const Offset* offset = curve.offset();
  if (offset == nullptr || !curve.is_open()) return true;
  const Conic conic = *enclosing_conic(curve);
  return offset->base->curve()->offset() == nullptr &&
         are_parallel(offset->place.vector(*offset->axis), sweep.value_or(cross(conic.x, conic.y)));
}

bool has_normals_of_its_generators(const ParametricGeometry& geometry) {
  const ParametricGeometry basis = OffsetBasis(geometry).geometry;
  if (const auto* sweep = std::get_if<Extrusion>(&basis.shape()))
    return has_normals_of_its_conic(sweep->profile, sweep->direction);
  if (const auto* sweep = std::get_if<Revolution>(&basis.shape()))
    return has_normals_of_its_conic(sweep->profile);
  return basis.curve() == nullptr || has_normals_of_its_conic(*basis.curve());
}

Box3 feet_on(const Extrusion& sweep, Ranges ranges, const Box3& box) {
  if (const std::optional<Conic> profile = enclosing_conic(sweep.profile))
    ranges[0] = intersection(ranges[0], feet_on(*profile, box, sweep.direction));
  if (ranges[0].is_empty()) return solver::kEmptyBox;
  const Interval heights = dot(box - sweep.profile.bounds(ranges[0]), sweep.direction);
  ranges[1] = intersection(ranges[1], heights / dot(sweep.direction, sweep.direction));
  return ranges[1].is_empty() ? solver::kEmptyBox : sweep.bounds(ranges);
}

// Encloses the points of `b` that form a stationary pair with some point of `a`, where `a` is made
// of parallel lines. Projected along those lines, the segment between the pair is a normal of b's
// generator through a's cross-section.
Window partners_of_lines(const ParametricGeometry& a, const ParametricGeometry& b) {
  const std::optional<Generator> lines = generator_of(a);
  if (!lines || lines->conic.kind != Conic::Kind::line) return {};
  const std::optional<Generator> other = generator_of(b);
  if (other && other->conic.kind == Conic::Kind::line &&
      are_parallel(other->conic.x, lines->conic.x))
    return parallel_window(b, *other, a);
  return {bounds_where(
      b, [&](const Conic& conic) { return feet_on(conic, lines->conic.origin, lines->conic.x); })};
}

// Encloses the points of `b` that form a stationary pair with some point of the plane `a`. At such
// a point, b's generator meets the plane or is parallel to it.
Window partners_of_plane(const ParametricGeometry& a, const ParametricGeometry& b) {
  const std::optional<EndlessPlane> plane = endless_plane(a);
  if (!plane) return {};
  if (endless_plane(b)) return window_of_planes(a, b, 0);
  const auto height_along = [&](const ConicPath& path) {
    return dot(path.point - constant_vector(plane->origin), plane->normal());
  };
  const std::optional<Generator> generator = generator_of(b);
  if (generator && height_along(ConicPath(generator->conic)).is_constant())
    return parallel_window(b, *generator, a);
  return {bounds_where(b, [&](const Conic& conic) {
    const ConicPath path(conic);
    const Laurent height = height_along(path);
    return hull(height.roots(path.indeterminate),
                height.derivative(path.indeterminate).roots(path.indeterminate));
  })};
}

Window stationary_pairs_seen_from(const ParametricGeometry& a, const ParametricGeometry& b) {
  Window window = partners_of_lines(a, b);
  if (!is_found(window)) window = partners_of_plane(a, b);
  if (is_found(window) && !is_empty(window.box))
    window.box = hull(window.box, window_of_feet(a, window.box));
  return window;
}

}  // namespace

Window window_of_near_pairs(const ParametricGeometry& a, const ParametricGeometry& b,
                            double reach) {
  Window window = window_near(a, b, reach);
  if (!is_found(window)) window = window_near(b, a, reach);
  if (!is_empty(window.box)) window.box = widened(window.box, reach);
  return window;
}

Window window_of_stationary_pairs(const ParametricGeometry& a, const ParametricGeometry& b) {
  if (!has_normals_of_its_generators(a) || !has_normals_of_its_generators(b)) return {};
  const Window window = stationary_pairs_seen_from(a, b);
  return is_found(window) ? window : stationary_pairs_seen_from(b, a);
}

Box3 window_of_feet(const ParametricGeometry& geometry, const Box3& box) {
  if (!has_normals_of_its_generators(geometry) || !is_bounded(box)) return geometry.bounds();
  const OffsetBasis basis(geometry);
  const auto* sweep = std::get_if<Extrusion>(&basis.geometry.shape());
  if (sweep == nullptr)
    return bounds_where(geometry, [&](const Conic& conic) { return feet_on(conic, box); });
  const Box3 feet = feet_on(*sweep, geometry.ranges(), box);
  return is_empty(feet) ? feet : widened(feet, basis.distance);
}

}  // namespace rootbox::adapters
