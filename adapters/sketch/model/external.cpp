#include "sketch/model/external.hpp"

#include <algorithm>

#include "geometry/read/read_values.hpp"
#include "topology/model.hpp"

namespace rootbox::adapters {
namespace {

// An unbounded curve or surface is cut at least this far beyond what is needed, so that few edits
// need a new cut.
constexpr double kCutMargin = 1e4;

ParametricGeometry geometry_of(const Model& model, const gp_Ax3& plane) {
  std::vector<std::size_t> main;
  for (std::size_t i = 0; i < model.element_count() && main.size() < 2; ++i) {
    if (!model.element(i).is_border) main.push_back(i);
  }
  if (main.size() != 1) throw Error("it must be one point, curve or surface, such as an edge");
  const ParametricGeometry& geometry = model.element(main[0]).geometry;
  return model.space() == Space::plane ? geometry
                                       : geometry.placed(read_placement(plane).inverse());
}

bool is_parallel_circle(const Conic& conic) {
  constexpr double kRoundingTolerance = 1e-12;  // Of the radius. Allows for a change of frame.
  const Vec3 x = middle(conic.x);
  const Vec3 y = middle(conic.y);
  return conic.kind == Conic::Kind::ellipse &&
         std::max({std::abs(length(x) - length(y)), std::abs(x.z), std::abs(y.z)}) <
             kRoundingTolerance * length(x);
}

// The heights of all of an open conic that lies above or below the box. It is upright if its plane
// holds the z axis, and may then rise by any amount over a short way.
Interval heights_over(const Conic& conic, const Box3& box) {
  // A coefficient this much smaller than the conic's axes is zero but for rounding.
  constexpr double kRoundingTolerance = 1e-12;
  const double zero = kRoundingTolerance * (length(middle(conic.x)) + length(middle(conic.y)));
  // The parameter beyond which the horizontal coordinate a f(t) + b g(t) stays outside the box.
  const auto reach_along = [&](std::size_t axis) {
    const double a = conic.x[axis].middle();
    const double b = conic.y[axis].middle();
    const double far = (box[axis] - conic.origin[axis]).magnitude() + std::abs(a) + std::abs(b);
    if (std::abs(a) + std::abs(b) <= zero) return solver::kInfinity;
    if (conic.kind == Conic::Kind::parabola)
      return std::abs(a) <= zero ? far / std::abs(b)
                                 : std::abs(b / a) + std::sqrt(far / std::abs(a));
    // A branch with a vertical asymptote has met it, but for rounding, by then.
    return std::log(2 * far / std::max(zero, std::abs(std::abs(a) - std::abs(b))));
  };
  const double reach = std::min(reach_along(0), reach_along(1));
  return std::isfinite(reach) ? conic.bounds({-reach, reach}).z : box.z;
}

}  // namespace

Entity external_entity(const Model& model, const gp_Ax3& plane) {
  const ParametricGeometry geometry = geometry_of(model, plane);
  Entity entity{.id = {}, .is_construction = true, .is_external = true};
  const Conic* conic = geometry.curve() != nullptr ? geometry.curve()->conic() : nullptr;
  if (geometry.dimension() == Dimension::point) {
    entity.at = geometry.point(0);
  } else if (conic != nullptr && conic->kind == Conic::Kind::line) {
    const Interval range =
        geometry.ranges()[0].is_bounded() ? geometry.ranges()[0] : Interval(0, 1);
    entity.kind = EntityKind::line;
    for (const double t : {range.low, range.high})
      entity.constants.push_back(middle(conic->origin) + t * middle(conic->x));
  } else if (conic != nullptr && is_parallel_circle(*conic)) {
    entity.kind = EntityKind::circle;
    entity.constants = {middle(conic->origin)};
    entity.radius = length(middle(conic->x));
  } else {
    entity.kind =
        geometry.dimension() == Dimension::curve ? EntityKind::bspline : EntityKind::surface;
    entity.constants = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
    if (is_bounded(geometry.bounds())) {
      entity.expression = std::make_shared<SplineExpression>(geometry.pieces());
    } else {
      entity.unbounded = std::make_shared<const ParametricGeometry>(geometry);
      entity.covered = solver::kEmptyBox;
      extend_spline_expression(entity, geometry.anchor().patch.bounds(), false);
    }
  }
  return entity;
}

bool extend_spline_expression(Entity& entity, Box3 box, bool is_seen_from_above) {
  if (!entity.unbounded) return false;
  const Curve* curve = entity.unbounded->curve();
  if (is_seen_from_above && curve != nullptr && curve->conic() != nullptr)
    box.z = hull(box.z, heights_over(*curve->conic(), box));
  const Box3& covered = entity.covered;
  if (covered.x.contains(box.x) && covered.y.contains(box.y) && covered.z.contains(box.z))
    return false;
  const Box3 wider = hull(covered, widened(box, std::max(kCutMargin, length(widths(box)))));
  entity.expression = std::make_shared<SplineExpression>(entity.unbounded->cut_to(wider).pieces());
  entity.covered = wider;
  return true;
}

}  // namespace rootbox::adapters
