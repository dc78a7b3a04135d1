// The rows of each kind of constraint.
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
  void level(std::size_t axis);
  void perpendicular();
  void symmetric();
  void tangent();
  void equal();
  void coplanar();
  void focus();
  void refraction();
  void distance();
  void gap(const Expression& value);
  void extent(const Expression& signed_extent);
  void angle();

  [[nodiscard]] const ResolvedConstraint& rule() const { return *rule_; }
  [[nodiscard]] Expression value() const { return rounded(rule_->value); }

  std::array<Planar, 2> crossing_directions(Index a, Index b);

  EquationWriter& writer_;
  Incidences& incidences_;
  const LineAngles& line_angles_;
  const ResolvedConstraint* rule_ = nullptr;
  std::vector<SymbolicEntity> on_;
};

}  // namespace rootbox::adapters
