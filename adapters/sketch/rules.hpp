// The rows of each kind of constraint.
#pragma once

#include "sketch/incidence.hpp"

namespace rootbox::adapters {

class RuleWriter {
 public:
  RuleWriter(Writer& writer, Incidences& incidences, const Component& component);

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
  [[nodiscard]] std::size_t bearing_of(Index line);
  std::array<Planar, 2> crossing_directions(Index a, Index b);

  Writer& writer_;
  Incidences& incidences_;
  const Component& component_;
  solver::Partition bearings_;  // Lines whose directions are tied. The last stands for the axes.
  const Rule* rule_ = nullptr;
  std::vector<Figure> on_;
};

}  // namespace rootbox::adapters
