#include "sketch/equations/equation_writer.hpp"

namespace rootbox::adapters {

using solver::RowFormula;
using solver::Symmetry;
using solver::Variable;

EquationWriter::EquationWriter(const SketchDefinition& definition, const Component& component,
                               Formulation& formulation)
    : definition_(definition),
      component_(component),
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
  symmetry_ = Symmetry::rigid;
  restrict_symmetry_for(entity, definition_.entities[entity].dimension == 3);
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
  add(RowFormula{.formula = numerator / denominator, .polynomial = numerator});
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
  const Expression area = cross(line.direction(), p - line.point());
  const Expression base = length(line.direction());
  if (solver::ExpressionAccess::constant(height) == Interval(0)) return zero_quotient(area, base);
  add(RowFormula{.formula = area / base - height, .polynomial = area - height * base});
}

void EquationWriter::angle_is(const Planar& a, const Planar& b, const Planar& angle) {
  const Planar between{dot(a, b), cross(a, b)};
  const Expression across = cross(angle, between);
  const Expression along = dot(angle, between);
  add(RowFormula{.formula = atan2(across, along), .polynomial = across, .sign_condition = along});
}

void EquationWriter::keep_size(const Expression& size, const std::optional<Expression>& squared) {
  // A size this much shorter than the shortest drawn or stated length has degenerated.
  constexpr double kLeastFraction = 1e-4;
  if (solver::ExpressionAccess::constant(size)) return;
  formulation_.system.add_size(size, squared, kLeastFraction * formulation_.system.unit(),
                               symmetry_);
}

}  // namespace rootbox::adapters
