// The equations and inequalities of each type of constraint.
#pragma once

#include "sketch/equations/incidence.hpp"
#include "sketch/equations/line_angles.hpp"

namespace rootbox::adapters {

class ConstraintWriter {
 public:
  ConstraintWriter(EquationWriter& writer, Incidences& incidences, const LineAngles& line_angles)
      : writer_(writer), incidences_(incidences), line_angles_(line_angles) {}

  void write(Index index);

 private:
  void fixed();
  void midpoint(const Coordinates& middle, const Coordinates& a, const Coordinates& b);
  void midpoint();
  void align_coordinate(std::size_t axis);
  void perpendicular();
  void symmetric();
  void tangent();
  void equal();
  void coplanar();
  void focus();
  void refraction();
  void distance();
  void gap(const Expression& value);
  Expression signed_value(const Expression& signed_extent);
  void angle();

  [[nodiscard]] const ResolvedConstraint& constraint() const { return *constraint_; }
  [[nodiscard]] Expression value() const { return writer_.edited(rounded(constraint_->value)); }
  // An edit to zero still starts on one side.
  [[nodiscard]] bool is_always_zero() const {
    return constraint_->value == 0 && !writer_.old_value();
  }

  std::array<Planar, 2> crossing_directions(Index a, Index b);

  EquationWriter& writer_;
  Incidences& incidences_;
  const LineAngles& line_angles_;
  const ResolvedConstraint* constraint_ = nullptr;
  std::vector<SymbolicEntity> on_;
};

}  // namespace rootbox::adapters
