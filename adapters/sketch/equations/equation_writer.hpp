// What the constraints need to state their rows.
#pragma once

#include "sketch/equations/formulation.hpp"
#include "sketch/model/symbolic_entity.hpp"

namespace rootbox::adapters {

class EquationWriter {
 public:
  /// It gives the entities their variables.
  EquationWriter(const SketchDefinition& definition, const Component& component,
                 Formulation& formulation);

  [[nodiscard]] const SketchDefinition& definition() const { return definition_; }
  [[nodiscard]] const SymbolicEntities& symbols() const { return symbols_; }
  /// As drawn, or NaN.
  [[nodiscard]] double drawn(const Expression& formula) const {
    return formulation_.constraints.value_of(formula, drawn_);
  }

  /// The next rows belong to this rule, or to an entity.
  void begin_rule(Index rule);
  void begin_entity(Index entity);
  /// The next rows feel all motions but these.
  void limit(solver::Symmetry symmetry) { symmetry_ = std::min(symmetry_, symmetry); }
  void rely_on(Index rule) { formulation_.premises.emplace(group_, rule); }

  Expression helper(solver::Variable variable);
  /// 1 or -1: as the rule states it, or as its last solution had it, or else the sign of `hint`.
  Expression side(double hint, std::size_t slot = 0, bool may_be_stated = true);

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
  /// The angle from a to b is that of `turn` from the x axis.
  void angle_is(const Planar& a, const Planar& b, const Planar& turn);
  void keep_size(const Expression& size, const std::optional<Expression>& squared = std::nullopt);

 private:
  Expression add(const solver::Variable& variable);
  void add(solver::RowFormula claim) {
    formulation_.constraints.add(std::move(claim), group_, symmetry_);
  }
  void feel(Index entity, bool is_spatial);

  const SketchDefinition& definition_;
  const Component& component_;
  Formulation& formulation_;
  SymbolicEntities symbols_;
  std::vector<Expression> variables_;
  solver::Point drawn_;
  Index group_ = solver::kNoGroup;
  solver::Symmetry symmetry_ = solver::Symmetry::rigid;
};

/// A dimension, as the range of reals that it may have been rounded from.
inline Expression rounded(double value) {
  return Expression::within({value - 0x1p-51 * std::abs(value), value + 0x1p-51 * std::abs(value)});
}

}  // namespace rootbox::adapters
