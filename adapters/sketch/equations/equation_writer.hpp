// Adds variables and rows to a constraint system. Each row gets a form for Newton's method and,
// where that differs, a polynomial form for the interval search.
#pragma once

#include "sketch/equations/formulation.hpp"
#include "sketch/model/symbolic_entity.hpp"

namespace rootbox::adapters {

class EquationWriter {
 public:
  /// Creates the variables of the component's entities.
  EquationWriter(const SketchDefinition& definition, const Component& component,
                 const std::map<Index, double>& old_values, Formulation& formulation);

  [[nodiscard]] const SketchDefinition& definition() const { return definition_; }
  [[nodiscard]] const SymbolicEntities& symbols() const { return symbols_; }
  /// The formula's value in the drawing, or NaN.
  [[nodiscard]] double drawn(const Expression& formula) const {
    return formulation_.system.value_of(formula, drawn_);
  }

  /// The next rows belong to this constraint, or to this entity.
  void begin_constraint(Index constraint);
  void begin_entity(Index entity);
  /// The next rows are invariant under these motions at most.
  void restrict_symmetry(solver::Symmetry symmetry) { symmetry_ = std::min(symmetry_, symmetry); }
  /// Records that the current constraint's rows assume this other constraint.
  void depend_on(Index constraint) { formulation_.dependencies.emplace(group_, constraint); }

  /// The current constraint's formulas may jump where a parameter passes a knot.
  void note_corners() { is_continuous_ = false; }

  /// The value of the current constraint in the drawing, if an edit has changed it.
  [[nodiscard]] std::optional<double> old_value() const;
  /// `stated`, which stands for the current constraint's value, plus the variable of its edit.
  Expression edited(const Expression& stated);
  Expression auxiliary(solver::Variable variable);
  /// 1 or -1. A constant if the constraint states its side. Otherwise a new variable, which starts
  /// as in the last solution or else at the sign of `hint`.
  Expression chirality(double hint, std::size_t slot = 0, bool may_be_stated = true);

  void zero(const Expression& formula);
  void not_negative(const Expression& formula);
  void same(const Coordinates& a, const Coordinates& b);
  /// numerator / denominator = 0.
  void zero_quotient(const Expression& numerator, const Expression& denominator);
  /// sqrt(squared) = value.
  void root_is(const Expression& squared, const Expression& value);
  /// sqrt(a) = sqrt(b).
  void roots_agree(const Expression& a, const Expression& b);
  /// p lies this far to the left of the line.
  void height_is(const SymbolicEntity& line, const Planar& p, const Expression& height);
  /// `offset` has this component along `direction`.
  void component_is(const Planar& direction, const Planar& offset, const Expression& component);
  void parallel(const Planar& a, const Planar& b);
  void perpendicular(const Planar& a, const Planar& b);
  /// Vectors that are already parallel point the same way if `sign` is 1, and opposite ways if -1.
  void sense_is(const Planar& a, const Planar& b, const Expression& sign);
  /// b lies `sign` times `degrees` anticlockwise from a.
  void angle_is(const Planar& a, const Planar& b, const Expression& degrees,
                const Expression& sign);
  /// An arc subtends this angle.
  void sweep_is(const SymbolicEntity& arc, const Expression& degrees);
  /// The angle from a to b is that of `angle` from the x axis.
  void angle_is(const Planar& a, const Planar& b, const Planar& angle);
  /// Keeps a size from degenerating. If `size` is a square root, `squared` is its radicand.
  void keep_size(const Expression& size, const std::optional<Expression>& squared = std::nullopt);

 private:
  Expression add(const solver::Variable& variable);
  void add(solver::RowFormula condition) {
    condition.is_continuous = is_continuous_;
    formulation_.system.add(std::move(condition), group_, symmetry_);
  }
  void restrict_symmetry_for(Index entity, bool is_spatial);

  const SketchDefinition& definition_;
  const Component& component_;
  const std::map<Index, double>& old_values_;
  Formulation& formulation_;
  SymbolicEntities symbols_;
  std::vector<Expression> variables_;
  solver::Point drawn_;
  Index group_ = solver::kNoGroup;
  Index entity_ = 0;
  std::optional<Expression> edit_;  // Of the current constraint.
  bool is_continuous_ = true;
  solver::Symmetry symmetry_ = solver::Symmetry::rigid;
};

/// A dimension, as the range of reals that it may have been rounded from.
inline Expression rounded(double value) {
  constexpr double kRelativeError = 0x1p-51;  // At least two units in the last place.
  return Expression::within(
      {value - kRelativeError * std::abs(value), value + kRelativeError * std::abs(value)});
}

}  // namespace rootbox::adapters
