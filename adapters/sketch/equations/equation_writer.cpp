#include "sketch/equations/equation_writer.hpp"

namespace rootbox::adapters {

using solver::RowFormula;
using solver::Symmetry;
using solver::Variable;

namespace {

using Directions = solver::DirectionCondition;

constexpr double kRightAngle = 90;

std::shared_ptr<Directions> directions(Directions::Kind kind, const Planar& a, const Planar& b,
                                       const Expression& value) {
  return std::make_shared<Directions>(Directions{kind, {a.x, a.y, b.x, b.y, value}});
}

RowFormula quotient_row(const Expression& numerator, const Expression& denominator,
                        std::shared_ptr<Directions> directions) {
  return {.formula = numerator / denominator,
          .polynomial = numerator,
          .directions = std::move(directions)};
}

// `offset` has the component `height` to the left of `base`.
RowFormula height_row(const Planar& base, const Planar& offset, const Expression& height) {
  const Expression area = cross(base, offset);
  const Expression size = length(base);
  RowFormula row =
      quotient_row(area, size, directions(Directions::Kind::height, base, offset, height));
  if (solver::ExpressionAccess::constant(height) == Interval(0)) return row;
  row.formula -= height;
  row.polynomial = area - height * size;
  return row;
}

RowFormula angle_row(const Planar& a, const Planar& b, const Planar& angle) {
  const Planar between{dot(a, b), cross(a, b)};
  const Expression across = cross(angle, between);
  const Expression along = dot(angle, between);
  return {.formula = atan2(across, along), .polynomial = across, .sign_condition = along};
}

}  // namespace

EquationWriter::EquationWriter(const SketchDefinition& definition, const Component& component,
                               const std::map<Index, double>& old_values, Formulation& formulation)
    : definition_(definition),
      component_(component),
      old_values_(old_values),
      formulation_(formulation),
      symbols_(definition, [this](Index entity, std::size_t k) {
        return variables_
            [formulation_.first_variables[*solver::place_in(component_.entities, entity)] + k];
      }) {
  for (const Index index : component.entities) {
    const Entity& entity = definition.entities[index];
    formulation.first_variables.push_back(static_cast<Index>(variables_.size()));
    if (entity.has_radius()) add(Variable{.drawn = entity.radius});
    for (Index axis = 0; entity.kind == EntityKind::point && axis < entity.dimension; ++axis) {
      add(Variable{.kind = Variable::Kind::coordinate,
                   .drawn = entity.at[axis],
                   .axis = axis,
                   .dimension = entity.dimension});
    }
  }
}

Expression EquationWriter::add(const Variable& variable) {
  drawn_.resize(formulation_.system.variables().size());
  drawn_.push_back(variable.drawn);
  return variables_.emplace_back(formulation_.system.add(variable));
}

Expression EquationWriter::auxiliary(Variable variable) {
  variable.is_auxiliary = true;
  return add(variable);
}

// A row has no symmetry if it involves what cannot move with the rest: an external entity or, in
// space, a point that is confined to the plane.
void EquationWriter::restrict_symmetry_for(Index index, bool is_spatial) {
  const Entity& entity = definition_.entities[index];
  if (entity.is_external || (is_spatial && entity.dimension == 2)) symmetry_ = Symmetry::none;
  for (const Index point : entity.points) restrict_symmetry_for(point, is_spatial);
}

void EquationWriter::begin_constraint(Index index) {
  const ResolvedConstraint& constraint = definition_.constraints[index];
  group_ = index;
  edit_.reset();
  is_continuous_ = true;
  symmetry_ = Symmetry::rigid;
  for (std::size_t k = 0; k < constraint.on.size(); ++k) {
    if (constraint.signature[k] != 'd') {
      restrict_symmetry_for(constraint.on[k], constraint.is_spatial);
      continue;
    }
    const ResolvedConstraint& dimension = definition_.constraints[constraint.on[k]];
    const bool is_along_axis =
        dimension.type() == ConstraintType::distance_x ||
        dimension.type() == ConstraintType::distance_y ||
        (dimension.type() == ConstraintType::angle && dimension.signature == "l");
    if (is_along_axis)
      restrict_symmetry(dimension.signature == "p" ? Symmetry::none : Symmetry::translations);
    for (const Index entity : dimension.on) restrict_symmetry_for(entity, dimension.is_spatial);
  }
}

void EquationWriter::begin_entity(Index entity) {
  group_ = solver::kNoGroup;
  entity_ = entity;
  symmetry_ = Symmetry::rigid;
  restrict_symmetry_for(entity, definition_.entities[entity].dimension == 3);
}

std::optional<double> EquationWriter::old_value() const {
  const auto found = old_values_.find(group_);
  return found == old_values_.end() ? std::nullopt : std::optional(found->second);
}

Expression EquationWriter::edited(const Expression& stated) {
  const std::optional<double> old = old_value();
  if (!old) return stated;
  if (!edit_)
    edit_ = auxiliary(
        {.kind = Variable::Kind::edit, .drawn = *old - definition_.constraints[group_].value});
  return stated + *edit_;
}

Expression EquationWriter::chirality(double hint, std::size_t slot, bool may_be_stated) {
  const ResolvedConstraint& constraint = definition_.constraints[group_];
  const ConstraintSide stated = constraint.stated.side;
  if (may_be_stated && stated != ConstraintSide::as_drawn)
    return stated == ConstraintSide::left || stated == ConstraintSide::outside ? 1 : -1;
  const bool is_kept = constraint.type() == ConstraintType::tangent && std::abs(hint) > 0;
  const double by_hint = hint < 0 ? -1 : 1;
  formulation_.chiralities.push_back(
      {group_, slot, static_cast<Index>(formulation_.system.variables().size())});
  return auxiliary(
      {.kind = is_kept ? Variable::Kind::kept_chirality : Variable::Kind::chirality,
       .drawn = constraint.chiralities[slot] != 0 ? constraint.chiralities[slot] : by_hint});
}

void EquationWriter::zero(const Expression& formula) { add(RowFormula{.formula = formula}); }

void EquationWriter::not_negative(const Expression& formula) {
  add(RowFormula{RowFormula::Kind::inequality, formula});
}

void EquationWriter::same(const Coordinates& a, const Coordinates& b) {
  for (std::size_t k = 0; k < a.size(); ++k) zero(a[k] - b[k]);
}

void EquationWriter::zero_quotient(const Expression& numerator, const Expression& denominator) {
  add(quotient_row(numerator, denominator, nullptr));
}

void EquationWriter::root_is(const Expression& squared, const Expression& value) {
  RowFormula condition{.formula = sqrt(squared) - value, .polynomial = squared - square(value)};
  if (const auto known = solver::ExpressionAccess::constant(value); !known || known->low < 0)
    condition.sign_condition = value;
  add(std::move(condition));
}

void EquationWriter::roots_agree(const Expression& a, const Expression& b) {
  add(RowFormula{.formula = sqrt(a) - sqrt(b), .polynomial = a - b});
}

void EquationWriter::height_is(const SymbolicEntity& line, const Planar& p,
                               const Expression& height) {
  add(height_row(line.direction(), p - line.point(), height));
}

void EquationWriter::component_is(const Planar& direction, const Planar& offset,
                                  const Expression& component) {
  add(height_row({direction.y, -direction.x}, offset, component));
}

void EquationWriter::parallel(const Planar& a, const Planar& b) {
  add(quotient_row(cross(a, b), length(a) * length(b),
                   directions(Directions::Kind::line_angle, a, b, 0)));
}

void EquationWriter::perpendicular(const Planar& a, const Planar& b) {
  add(quotient_row(dot(a, b), length(a) * length(b),
                   directions(Directions::Kind::line_angle, a, b, kRightAngle)));
}

void EquationWriter::sense_is(const Planar& a, const Planar& b, const Expression& sign) {
  add(RowFormula{
      .kind = RowFormula::Kind::inequality,
      .formula = sign * dot(a, b),
      .directions = directions(Directions::Kind::angle, a, b, kRightAngle * (1 - sign))});
}

void EquationWriter::angle_is(const Planar& a, const Planar& b, const Expression& degrees,
                              const Expression& sign) {
  RowFormula row = angle_row(a, b, {cos(radians(degrees)), sign * sin(radians(degrees))});
  row.directions = directions(Directions::Kind::angle, a, b, sign * degrees);
  add(std::move(row));
}

void EquationWriter::sweep_is(const SymbolicEntity& arc, const Expression& degrees) {
  add(RowFormula{.formula = arc.sweep() - radians(degrees),
                 .directions = directions(Directions::Kind::angle, arc.point(1) - arc.point(),
                                          arc.point(2) - arc.point(), degrees)});
}

void EquationWriter::angle_is(const Planar& a, const Planar& b, const Planar& angle) {
  add(angle_row(a, b, angle));
}

void EquationWriter::keep_size(const Expression& size, const std::optional<Expression>& squared) {
  // A size this much shorter than the shortest drawn or stated length has degenerated.
  constexpr double kLeastFraction = 1e-4;
  if (solver::ExpressionAccess::constant(size)) return;
  formulation_.sized_entities.emplace_back(formulation_.system.rows().size(), entity_);
  formulation_.system.add_size(size, squared, kLeastFraction * formulation_.system.unit(),
                               symmetry_);
}

}  // namespace rootbox::adapters
