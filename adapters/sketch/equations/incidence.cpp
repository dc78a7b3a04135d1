#include "sketch/equations/incidence.hpp"

#include <algorithm>

#include "limits/interruption.hpp"
#include "sketch/model/sampling.hpp"

namespace rootbox::adapters {
namespace {

using solver::Variable;

bool joins_points(const ResolvedConstraint& constraint) {
  return constraint.type() == ConstraintType::coincident && constraint.signature == "pp";
}

bool puts_on_curve(const ResolvedConstraint& constraint) {
  const ConstraintType type = constraint.type();
  return (type == ConstraintType::on || type == ConstraintType::coincident ||
          type == ConstraintType::midpoint) &&
         constraint.signature[1] != 'p';
}

double knot_of(const SketchDefinition& definition, const ResolvedConstraint& knot) {
  return distinct_knots(definition.entities[knot.on[1]])[static_cast<std::size_t>(knot.value)];
}

// Whether the derivative of one of the sketch's splines may jump at a knot.
bool has_corners(const Entity& curve) {
  if (!curve.spline) return false;
  const SketchSpline spline = completed(*curve.spline);
  const Interval domain = curve.expression->domain()[0];
  return std::ranges::any_of(spline.knots, [&](double knot) {
    return (spline.periodic || (domain.low < knot && knot < domain.high)) &&
           std::ranges::count(spline.knots, knot) >= spline.degree;
  });
}

Vec3 flat(const Vec3& p) { return {p.x, p.y, 0}; }

// A first guess for where two polylines touch or cross. A single segment stands for its whole line.
Vec3 guess_contact(const std::vector<CurveSample>& a, const std::vector<CurveSample>& b,
                   bool is_tangent) {
  constexpr std::size_t kWorkPerPair = 30;  // Rough nanoseconds.
  if (b.size() < a.size()) return guess_contact(b, a, is_tangent);
  double size = 0;
  for (const CurveSample& sample : b) size = std::max(size, length(sample.point - b[0].point));
  std::pair best(solver::kInfinity, b[0].point);
  for (std::size_t i = 1; i < a.size(); ++i) {
    solver::interruption_point(kWorkPerPair * b.size());
    const Vec3 along = flat(a[i].point - a[i - 1].point);
    for (std::size_t j = 1; j < b.size(); ++j) {
      const Vec3 step = flat(b[j].point - b[j - 1].point);
      const Vec3 middle = flat(b[j - 1].point) + 0.5 * step;
      const Vec3 offset = middle - flat(a[i].point);
      const double gap = a.size() == 2 ? length(cross(along, offset)) / length(along)
                                       : length(offset + 0.5 * along);
      const double sine = length(cross(along, step)) / (length(along) * length(step));
      const double cost = gap + (is_tangent ? 0.5 * size * sine : 0);
      if (cost < best.first) best = {cost, middle};
    }
  }
  return best.second;
}

}  // namespace

Incidences::Incidences(EquationWriter& writer, const Component& component)
    : writer_(writer), component_(component), classes_(component.entities.size()) {
  const SketchDefinition& definition = writer.definition();
  for (const Index index : component.entities) {
    const Entity& entity = definition.entities[index];
    if (entity.kind == EntityKind::line || entity.is_arc())
      incidences_[index] = {{entity.points.end()[-2]}, {entity.points.back()}};
    if (!entity.spline || entity.spline->periodic) continue;
    const std::vector<double> knots = completed(*entity.spline).knots;
    const Interval domain = entity.expression->domain()[0];
    if (knots[1] == domain.low)
      incidences_[index].push_back({entity.points.front(), {}, domain.low});
    if (knots.end()[-2] == domain.high)
      incidences_[index].push_back({entity.points.back(), {}, domain.high});
  }
  for (const Index index : component.constraints) {
    const ResolvedConstraint& constraint = definition.constraints[index];
    if (puts_on_curve(constraint))
      incidences_[constraint.on[1]].push_back({constraint.on[0], index});
    if (constraint.type() == ConstraintType::knot) {
      // It goes first, so that a point which is also `on` the spline takes the knot's parameter.
      std::vector<Incidence>& list = incidences_[constraint.on[1]];
      list.insert(list.begin(), {constraint.on[0], index, knot_of(definition, constraint)});
    }
    if (!joins_points(constraint)) continue;
    const auto p = solver::place_in(component.entities, constraint.on[0]);
    const auto q = solver::place_in(component.entities, constraint.on[1]);
    if (p && q) classes_.join(*p, *q);
  }
}

bool Incidences::coincide(Index p, Index q) {
  const auto first = solver::place_in(component_.entities, p);
  const auto second = solver::place_in(component_.entities, q);
  return p == q ||
         (first && second && classes_.representative(*first) == classes_.representative(*second));
}

Incidences::Incidence* Incidences::find(Index point, Index curve) {
  std::vector<Incidence>& list = incidences_[curve];
  const auto found = std::ranges::find_if(
      list, [&](const Incidence& incidence) { return coincide(incidence.point, point); });
  return found == list.end() ? nullptr : &*found;
}

void Incidences::depend_on(const Incidence& incidence, Index point) {
  if (incidence.constraint) writer_.depend_on(*incidence.constraint);
  if (incidence.point == point) return;
  for (const Index index : component_.constraints) {
    const ResolvedConstraint& constraint = writer_.definition().constraints[index];
    if (joins_points(constraint) && coincide(constraint.on[0], point)) writer_.depend_on(index);
  }
}

std::optional<Index> Incidences::shared_point(Index a, Index b) {
  for (const Incidence& incidence : incidences_[a]) {
    if (find(incidence.point, b) != nullptr) return incidence.point;
  }
  return std::nullopt;
}

Expression Incidences::parameter_near(const Vec3& p, Index curve, std::size_t axis,
                                      bool is_spatial) {
  const SplineExpression& expression = *writer_.definition().entities[curve].expression;
  const std::vector<CurveSample> samples = samples_of(writer_.definition(), curve);
  const auto nearest = std::ranges::min_element(samples, {}, [&](const CurveSample& sample) {
    return length(is_spatial ? sample.point - p : flat(sample.point - p));
  });
  Box3 box = solver::kEmptyBox;
  for (const CurveSample& sample : samples)
    box = hull(box, box_of(is_spatial ? sample.point : flat(sample.point)));
  const Interval domain = expression.domain()[axis];
  const double size = length(widths(box));
  const Expression t = writer_.auxiliary({.kind = Variable::Kind::parameter,
                                          .drawn = nearest->parameters[axis],
                                          .speed = (size > 0 ? size : 1) / domain.width(),
                                          .domain = domain,
                                          .is_periodic = expression.is_periodic(axis)});
  if (!expression.is_periodic(axis)) {
    writer_.not_negative(t - domain.low);
    writer_.not_negative(domain.high - t);
  }
  return t;
}

void Incidences::state_on(const Coordinates& p, Index curve, std::optional<Expression>& parameter) {
  const bool is_spatial = p.size() == 3;
  const SymbolicEntity symbolic = writer_.symbols().of(curve, is_spatial);
  const Entity& entity = *symbolic.entity;
  if (entity.expression) {
    const Vec3 drawn{writer_.drawn(p[0]), writer_.drawn(p[1]),
                     is_spatial ? writer_.drawn(p[2]) : 0};
    if (!parameter) parameter = parameter_near(drawn, curve, 0, is_spatial);
    const Expression v =
        entity.kind == EntityKind::surface ? parameter_near(drawn, curve, 1, true) : 0;
    writer_.same(p, symbolic.point_at(*parameter, v));
  } else if (is_spatial) {
    const Vec3 start = writer_.definition().point_of(entity, 0);
    const Vec3 along = writer_.definition().point_of(entity, 1) - start;
    const double speed = length(along) > 0 ? length(along) : 1;
    const Vec3 drawn{writer_.drawn(p[0]), writer_.drawn(p[1]), writer_.drawn(p[2])};
    const Expression t = writer_.auxiliary({.kind = Variable::Kind::parameter,
                                            .drawn = dot(drawn - start, along) / (speed * speed),
                                            .speed = speed,
                                            .domain = Interval::whole()});
    for (std::size_t k = 0; k < 3; ++k)
      writer_.zero(symbolic.points[0][k] + t * (symbolic.points[1][k] - symbolic.points[0][k]) -
                   p[k]);
  } else if (entity.kind == EntityKind::line) {
    writer_.height_is(symbolic, planar(p), 0);
  } else if (entity.kind < EntityKind::ellipse) {
    writer_.root_is(squared_length(planar(p) - symbolic.point()), symbolic.radius);
  } else {
    const Planar axis = symbolic.direction();
    const Planar offset = planar(p) - symbolic.point();
    const Expression squared = squared_length(axis);
    writer_.root_is(
        square(symbolic.radius * dot(axis, offset)) + squared * square(cross(axis, offset)),
        squared * symbolic.radius);
  }
}

void Incidences::put_on(Index point, Index curve, bool is_spatial) {
  Incidence* incidence = find(point, curve);
  std::optional<Expression> own;
  const bool is_surface = writer_.definition().entities[curve].kind == EntityKind::surface;
  state_on(writer_.symbols().of(point, is_spatial || is_surface).points[0], curve,
           incidence != nullptr && !is_surface ? incidence->parameter : own);
}

void Incidences::put_on_knot(const ResolvedConstraint& knot) {
  std::optional<Expression> parameter = knot_of(writer_.definition(), knot);
  state_on(writer_.symbols().of(knot.on[0]).points[0], knot.on[1], parameter);
}

Planar Incidences::tangent_of(const Planar& p, Index curve,
                              const std::optional<Expression>& parameter) const {
  const SymbolicEntity symbolic = writer_.symbols().of(curve);
  if (has_corners(*symbolic.entity)) writer_.note_corners();
  if (symbolic.entity->expression) return symbolic.tangent_at(*parameter);
  if (symbolic.entity->kind == EntityKind::line) return symbolic.direction();
  const Planar offset = p - symbolic.point();
  if (symbolic.entity->kind < EntityKind::ellipse) return turned_left(offset);
  const Planar axis = symbolic.direction();
  return square(symbolic.radius) * dot(axis, offset) * turned_left(axis) -
         squared_length(axis) * cross(axis, offset) * axis;
}

// Constraints that put points on curves are written first, so a known point has its parameter by
// now.
Planar Incidences::direction_at(Index point, Index curve) {
  const Coordinates p = writer_.symbols().of(point).points[0];
  std::optional<Expression> parameter;
  if (const Incidence* incidence = find(point, curve)) {
    depend_on(*incidence, point);
    parameter = incidence->parameter;
  } else {
    state_on(p, curve, parameter);
  }
  return tangent_of(planar(p), curve, parameter);
}

std::array<Planar, 2> Incidences::directions(Index a, Index b, std::optional<Index> point,
                                             bool is_tangent) {
  if (point) return {direction_at(*point, a), direction_at(*point, b)};
  const Vec3 guess = guess_contact(samples_of(writer_.definition(), a),
                                   samples_of(writer_.definition(), b), is_tangent);
  Coordinates p;
  for (Index axis = 0; axis < 2; ++axis)
    p.push_back(writer_.auxiliary(
        {.kind = Variable::Kind::coordinate, .drawn = guess[axis], .axis = axis, .dimension = 2}));
  const auto direction = [&](Index curve) {
    std::optional<Expression> parameter;
    state_on(p, curve, parameter);
    return tangent_of(planar(p), curve, parameter);
  };
  return {direction(a), direction(b)};
}

}  // namespace rootbox::adapters
