#include "sketch/model/symbolic_entity.hpp"

namespace rootbox::adapters {
namespace {

// Between the whole lines and circles, so negative where they cross. Of two lines, it is taken at
// the middle of the second.
Expression gap_between(const Rule& rule, const std::vector<Figure>& on) {
  if (rule.signature == "l" || rule.signature == "pp")
    return sqrt(squared_distance(ends_of(on)[0], ends_of(on)[1]));
  const Figure& a = on[0];
  const Figure& b = on[1];
  if (rule.signature == "pl") return abs(b.height_of(a.point()));
  if (rule.signature == "ll") return abs(a.height_of(0.5 * (b.point(0) + b.point(1))));
  if (rule.signature[0] == 'l') return abs(a.height_of(b.point())) - b.radius;
  const Expression apart = length(a.point() - b.point());
  return max(apart - a.radius - b.radius, abs(a.radius - b.radius) - apart);
}

Expression angle_of(const Rule& rule, const std::vector<Figure>& on) {
  if (rule.signature == "a") return on[0].sweep();
  const auto [a, b] = legs_of(on);
  const Expression angle = atan2(cross(a, b), dot(a, b));
  return on.size() == 1 ? angle : abs(angle);
}

}  // namespace

Expression squared_distance(const Coordinates& a, const Coordinates& b) {
  Expression sum = square(b[0] - a[0]);
  for (std::size_t k = 1; k < a.size(); ++k) sum += square(b[k] - a[k]);
  return sum;
}

// Its jump lies where the arc has no length.
Expression Figure::sweep() const {
  const Planar from = point(1) - point();
  const Planar to = point(2) - point();
  return Expression::pi() + atan2(-cross(from, to), -dot(from, to));
}

std::array<Planar, 2> legs_of(const std::vector<Figure>& on) {
  if (on.size() == 1) return {Planar{1, 0}, on[0].direction()};
  if (on.size() == 2) return {on[0].direction(), on[1].direction()};
  return {on[0].point() - on[1].point(), on[2].point() - on[1].point()};
}

Figures::Figures(const Plan& plan)
    : Figures(plan, [&plan](Index index, std::size_t k) {
        const Entity& entity = plan.entities[index];
        return entity.kind == EntityKind::point ? entity.at[k] : entity.radius;
      }) {}

Figure Figures::of(Index index, bool is_spatial) const {
  const Entity& entity = plan_.entities[index];
  Figure figure{&entity, {}, 0};
  const auto add_constant = [&](const Vec3& p) {
    figure.points.push_back(is_spatial ? Coordinates{p.x, p.y, p.z} : Coordinates{p.x, p.y});
  };
  const auto add_point = [&](Index i) {
    const Entity& point = plan_.entities[i];
    if (point.is_external) return add_constant(point.at);
    Coordinates& p = figure.points.emplace_back(is_spatial ? 3 : 2);
    for (std::size_t k = 0; k < std::min<std::size_t>(p.size(), point.dimension); ++k)
      p[k] = source_(i, k);
  };
  if (entity.kind == EntityKind::point) add_point(index);
  for (const Index point : entity.points) add_point(point);
  for (const Vec3& point : entity.constants) add_constant(point);
  if (entity.has_radius()) figure.radius = entity.is_external ? entity.radius : source_(index, 0);
  const auto& ends = entity.constants;
  if (entity.kind == EntityKind::line && !is_spatial && !ends.empty() &&
      length(Vec3{ends[1].x - ends[0].x, ends[1].y - ends[0].y, 0}) <=
          1e-12 * length(ends[1] - ends[0]))
    throw Error("'" + entity.id + "' stands at right angles to the sketch, where it is a point");
  return figure;
}

std::vector<Figure> Figures::of(const Rule& rule) const {
  std::vector<Figure> figures;
  figures.reserve(rule.on.size());
  for (std::size_t k = 0; k < rule.on.size(); ++k)
    figures.push_back(rule.signature[k] == 'd' ? Figure{} : of(rule.on[k], rule.is_spatial));
  return figures;
}

Expression Figures::measure(const Rule& rule) const {
  const std::vector<Figure> on = of(rule);
  switch (rule.type()) {
    case RuleType::distance_x:
    case RuleType::distance_y: {
      const std::size_t axis = rule.type() == RuleType::distance_x ? 0 : 1;
      return rule.signature == "p" ? on[0].points[0][axis]
                                   : abs(ends_of(on)[1][axis] - ends_of(on)[0][axis]);
    }
    case RuleType::distance_along:
      return abs(dot(on[1].point() - on[0].point(), on[2].direction())) / length(on[2].direction());
    case RuleType::angle:
      return 180 / Expression::pi() * angle_of(rule, on);
    case RuleType::radius:
      return on[0].radius;
    case RuleType::diameter:
      return 2 * on[0].radius;
    case RuleType::arc_length:
      return on[0].radius * on[0].sweep();
    default:
      return gap_between(rule, on);
  }
}

std::array<Expression, 2> Figures::sizes(const Rule& rule) const {
  const std::vector<Figure> on = of(rule);
  const bool are_round = rule.signature.find_first_of("ld") == std::string::npos;
  const auto size = [&](std::size_t k) {
    if (are_round) return on[k].radius;
    if (rule.signature[k] == 'd') return measure(plan_.rules[rule.on[k]]);
    return rule.signature[k] == 'l' ? sqrt(squared_distance(on[k].points[0], on[k].points[1]))
                                    : on[k].radius * on[k].sweep();
  };
  return {size(0), size(1)};
}

}  // namespace rootbox::adapters
