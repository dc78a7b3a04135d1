#include "sketch/model/symbolic_entity.hpp"

namespace rootbox::adapters {
namespace {

// The distance between two points, whole lines or whole circles. It is negative where a circle
// crosses the other operand. For two lines, it is measured from the midpoint of the second.
Expression gap_between(const ResolvedConstraint& constraint,
                       const std::vector<SymbolicEntity>& on) {
  if (constraint.signature == "l" || constraint.signature == "pp")
    return sqrt(squared_distance(ends_of(on)[0], ends_of(on)[1]));
  const SymbolicEntity& a = on[0];
  const SymbolicEntity& b = on[1];
  if (constraint.signature == "pl") return abs(b.height_of(a.point()));
  if (constraint.signature == "ll") return abs(a.height_of(0.5 * (b.point(0) + b.point(1))));
  if (constraint.signature[0] == 'l') return abs(a.height_of(b.point())) - b.radius;
  const Expression apart = length(a.point() - b.point());
  return max(apart - a.radius - b.radius, abs(a.radius - b.radius) - apart);
}

Expression angle_of(const ResolvedConstraint& constraint, const std::vector<SymbolicEntity>& on) {
  if (constraint.signature == "a") return on[0].sweep();
  const auto [a, b] = arms_of(on);
  const Expression angle = atan2(cross(a, b), dot(a, b));
  return on.size() == 1 ? angle : abs(angle);
}

// A spline's poles, measured from the first. Enclosures then do not widen with the spline's
// distance from the origin. Unknown weights make the coordinates homogeneous, with the weight last.
std::vector<Coordinates> relative_poles(const SymbolicEntity& spline) {
  std::vector<Coordinates> poles = spline.points;
  for (std::size_t i = 0; i < poles.size(); ++i) {
    for (std::size_t k = 0; k < poles[i].size(); ++k) {
      poles[i][k] = i == 0 ? 0 : poles[i][k] - spline.points[0][k];
      if (i > 0 && !spline.weights.empty()) poles[i][k] *= spline.weights[i];
    }
    if (!spline.weights.empty()) poles[i].push_back(spline.weights[i]);
  }
  return poles;
}

}  // namespace

Coordinates SymbolicEntity::point_at(const Expression& u, const Expression& v) const {
  if (entity->is_external) return entity->expression->point(points, u, v);
  const Coordinates offset = entity->expression->point(relative_poles(*this), u, v);
  Coordinates p = points[0];
  for (std::size_t k = 0; k < p.size(); ++k)
    p[k] += weights.empty() ? offset[k] : offset[k] / offset.back();
  return p;
}

Planar SymbolicEntity::tangent_at(const Expression& u) const {
  const std::vector<Coordinates> poles = entity->is_external ? points : relative_poles(*this);
  const Coordinates slope = entity->expression->tangent(poles, u);
  if (weights.empty()) return planar(slope);
  const Coordinates p = entity->expression->point(poles, u, 0);
  return p.back() * planar(slope) - slope.back() * planar(p);
}

Expression squared_distance(const Coordinates& a, const Coordinates& b) {
  Expression sum = square(b[0] - a[0]);
  for (std::size_t k = 1; k < a.size(); ++k) sum += square(b[k] - a[k]);
  return sum;
}

// The branch cut of atan2 is placed where the arc has zero length.
Expression SymbolicEntity::sweep() const {
  const Planar from = point(1) - point();
  const Planar to = point(2) - point();
  return Expression::pi() + atan2(-cross(from, to), -dot(from, to));
}

std::array<Planar, 2> arms_of(const std::vector<SymbolicEntity>& on) {
  if (on.size() == 1) return {Planar{1, 0}, on[0].direction()};
  if (on.size() == 2) return {on[0].direction(), on[1].direction()};
  return {on[0].point() - on[1].point(), on[2].point() - on[1].point()};
}

SymbolicEntities::SymbolicEntities(const SketchDefinition& definition)
    : SymbolicEntities(definition, [&definition](Index index, std::size_t k) {
        const Entity& entity = definition.entities[index];
        return entity.kind == EntityKind::point ? entity.at[k] : entity.radius;
      }) {}

SymbolicEntity SymbolicEntities::of(Index index, bool is_spatial) const {
  const Entity& entity = definition_.entities[index];
  SymbolicEntity symbolic{&entity, {}, 0};
  const auto add_constant = [&](const Vec3& p) {
    symbolic.points.push_back(is_spatial ? Coordinates{p.x, p.y, p.z} : Coordinates{p.x, p.y});
  };
  const auto add_point = [&](Index i) {
    const Entity& point = definition_.entities[i];
    if (point.is_external) return add_constant(point.at);
    Coordinates& p = symbolic.points.emplace_back(is_spatial ? 3 : 2);
    for (std::size_t k = 0; k < std::min<std::size_t>(p.size(), point.dimension); ++k)
      p[k] = source_(i, k);
  };
  if (entity.kind == EntityKind::point) add_point(index);
  for (const Index point : entity.points) add_point(point);
  for (const Vec3& point : entity.constants) add_constant(point);
  for (const Index circle : entity.weight_circles) symbolic.weights.push_back(source_(circle, 0));
  if (entity.has_radius()) symbolic.radius = entity.is_external ? entity.radius : source_(index, 0);
  // A line whose projection is this much shorter than itself is vertical but for rounding.
  constexpr double kLeastProjection = 1e-12;
  const auto& ends = entity.constants;
  if (entity.kind == EntityKind::line && !is_spatial && !ends.empty() &&
      length(Vec3{ends[1].x - ends[0].x, ends[1].y - ends[0].y, 0}) <=
          kLeastProjection * length(ends[1] - ends[0]))
    throw Error("'" + entity.id + "' stands at right angles to the sketch, where it is a point");
  return symbolic;
}

std::vector<SymbolicEntity> SymbolicEntities::of(const ResolvedConstraint& constraint) const {
  std::vector<SymbolicEntity> symbols;
  symbols.reserve(constraint.on.size());
  for (std::size_t k = 0; k < constraint.on.size(); ++k)
    symbols.push_back(constraint.signature[k] == 'd' ? SymbolicEntity{}
                                                     : of(constraint.on[k], constraint.is_spatial));
  return symbols;
}

Expression SymbolicEntities::measure(const ResolvedConstraint& constraint) const {
  const std::vector<SymbolicEntity> on = of(constraint);
  switch (constraint.type()) {
    case ConstraintType::distance_x:
    case ConstraintType::distance_y: {
      const std::size_t axis = constraint.type() == ConstraintType::distance_x ? 0 : 1;
      return constraint.signature == "p" ? on[0].points[0][axis]
                                         : abs(ends_of(on)[1][axis] - ends_of(on)[0][axis]);
    }
    case ConstraintType::distance_along:
      return abs(dot(on[1].point() - on[0].point(), on[2].direction())) / length(on[2].direction());
    case ConstraintType::angle:
      return 180 / Expression::pi() * angle_of(constraint, on);
    case ConstraintType::radius:
      return on[0].radius;
    case ConstraintType::diameter:
      return 2 * on[0].radius;
    case ConstraintType::arc_length:
      return on[0].radius * on[0].sweep();
    default:
      return gap_between(constraint, on);
  }
}

std::array<Expression, 2> SymbolicEntities::sizes(const ResolvedConstraint& constraint) const {
  const std::vector<SymbolicEntity> on = of(constraint);
  const bool are_round = constraint.signature.find_first_of("ld") == std::string::npos;
  const auto size = [&](std::size_t k) {
    if (are_round) return on[k].radius;
    if (constraint.signature[k] == 'd') return measure(definition_.constraints[constraint.on[k]]);
    return constraint.signature[k] == 'l' ? sqrt(squared_distance(on[k].points[0], on[k].points[1]))
                                          : on[k].radius * on[k].sweep();
  };
  return {size(0), size(1)};
}

}  // namespace rootbox::adapters
