// The rows of each kind of constraint.
#pragma once

#include "sketch/equations/incidence.hpp"
#include "sketch/equations/line_angles.hpp"

namespace rootbox::adapters {

class RuleWriter {
 public:
  RuleWriter(Writer& writer, Incidences& incidences, const Bearings& bearings)
      : writer_(writer), incidences_(incidences), bearings_(bearings) {}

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

  [[nodiscard]] const Rule& rule() const { return *rule_; }
  [[nodiscard]] Expression value() const { return rounded(rule_->value); }

  std::array<Planar, 2> crossing_directions(Index a, Index b);

  Writer& writer_;
  Incidences& incidences_;
  const Bearings& bearings_;
  const Rule* rule_ = nullptr;
  std::vector<Figure> on_;
};

}  // namespace rootbox::adapters
