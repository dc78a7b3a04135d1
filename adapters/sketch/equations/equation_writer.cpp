#include "sketch/equations/equation_writer.hpp"

namespace rootbox::adapters {

using solver::Claim;
using solver::Symmetry;
using solver::Variable;

Writer::Writer(const Plan& plan, const Component& component, Translation& translation)
    : plan_(plan),
      component_(component),
      translation_(translation),
      figures_(plan, [this](Index entity, std::size_t k) {
        return variables_[translation_.firsts[*solver::place_in(component_.entities, entity)] + k];
      }) {
  for (const Index index : component.entities) {
    const Entity& entity = plan.entities[index];
    translation.firsts.push_back(static_cast<Index>(variables_.size()));
    if (entity.has_radius()) add(Variable{.drawn = entity.radius});
    for (Index axis = 0; entity.kind == EntityKind::point && axis < entity.dimension; ++axis) {
      add(Variable{.kind = Variable::Kind::coordinate,
                   .drawn = entity.at[axis],
                   .axis = axis,
                   .dimension = entity.dimension});
    }
  }
}

Expression Writer::add(const Variable& variable) {
  drawn_.resize(translation_.mechanism.variables().size());
  drawn_.push_back(variable.drawn);
  return variables_.emplace_back(translation_.mechanism.add(variable));
}

Expression Writer::helper(Variable variable) {
  variable.is_helper = true;
  return add(variable);
}

// What cannot move with the rest is an external entity, or the plane among points in space.
void Writer::feel(Index index, bool is_spatial) {
  const Entity& entity = plan_.entities[index];
  if (entity.is_external || (is_spatial && entity.dimension == 2)) symmetry_ = Symmetry::none;
  for (const Index point : entity.points) feel(point, is_spatial);
}

void Writer::begin_rule(Index index) {
  const Rule& rule = plan_.rules[index];
  group_ = index;
  symmetry_ = Symmetry::rigid;
  for (std::size_t k = 0; k < rule.on.size(); ++k) {
    if (rule.signature[k] != 'd') {
      feel(rule.on[k], rule.is_spatial);
      continue;
    }
    const Rule& dimension = plan_.rules[rule.on[k]];
    const bool is_along_axis = dimension.type() == RuleType::distance_x ||
                               dimension.type() == RuleType::distance_y ||
                               (dimension.type() == RuleType::angle && dimension.signature == "l");
    if (is_along_axis) limit(dimension.signature == "p" ? Symmetry::none : Symmetry::translations);
    for (const Index entity : dimension.on) feel(entity, dimension.is_spatial);
  }
}

void Writer::begin_entity(Index entity) {
  group_ = solver::kNoGroup;
  symmetry_ = Symmetry::rigid;
  feel(entity, plan_.entities[entity].dimension == 3);
}

Expression Writer::side(double hint, std::size_t slot, bool may_be_stated) {
  const Rule& rule = plan_.rules[group_];
  const RuleSide stated = rule.stated.side;
  if (may_be_stated && stated != RuleSide::as_drawn)
    return stated == RuleSide::left || stated == RuleSide::outside ? 1 : -1;
  const bool is_kept = rule.type() == RuleType::tangent && std::abs(hint) > 0;
  const double by_hint = hint < 0 ? -1 : 1;
  translation_.sides.push_back(
      {group_, slot, static_cast<Index>(translation_.mechanism.variables().size())});
  return helper({.kind = is_kept ? Variable::Kind::kept_side : Variable::Kind::side,
                 .drawn = rule.sides[slot] != 0 ? rule.sides[slot] : by_hint});
}

void Writer::zero(const Expression& formula) { add(Claim{.formula = formula}); }

void Writer::not_negative(const Expression& formula) {
  add(Claim{Claim::Kind::inequality, formula});
}

void Writer::same(const Coordinates& a, const Coordinates& b) {
  for (std::size_t k = 0; k < a.size(); ++k) zero(a[k] - b[k]);
}

void Writer::zero_quotient(const Expression& numerator, const Expression& denominator) {
  add(Claim{.formula = numerator / denominator, .polynomial = numerator});
}

void Writer::root_is(const Expression& squared, const Expression& value) {
  Claim claim{.formula = sqrt(squared) - value, .polynomial = squared - square(value)};
  if (const auto known = solver::ExpressionAccess::constant(value); !known || known->low < 0)
    claim.proviso = value;
  add(std::move(claim));
}

void Writer::roots_agree(const Expression& a, const Expression& b) {
  add(Claim{.formula = sqrt(a) - sqrt(b), .polynomial = a - b});
}

void Writer::height_is(const Figure& line, const Planar& p, const Expression& height) {
  const Expression area = cross(line.direction(), p - line.point());
  const Expression base = length(line.direction());
  if (solver::ExpressionAccess::constant(height) == Interval(0)) return zero_quotient(area, base);
  add(Claim{.formula = area / base - height, .polynomial = area - height * base});
}

void Writer::angle_is(const Planar& a, const Planar& b, const Planar& turn) {
  const Planar between{dot(a, b), cross(a, b)};
  const Expression across = cross(turn, between);
  const Expression along = dot(turn, between);
  add(Claim{.formula = atan2(across, along), .polynomial = across, .proviso = along});
}

void Writer::keep_size(const Expression& size, const std::optional<Expression>& squared) {
  // Anything this much shorter than all that is drawn or stated has collapsed.
  constexpr double kLeastShare = 1e-4;
  if (solver::ExpressionAccess::constant(size)) return;
  translation_.mechanism.add_size(size, squared, kLeastShare * translation_.mechanism.unit(),
                                  symmetry_);
}

}  // namespace rootbox::adapters
