// The angle relations between lines that the constraints of a component imply.
#pragma once

#include <set>

#include "sketch/equations/formulation.hpp"

namespace rootbox::adapters {

/// A direction is identified by its two points. Only directions that cannot degenerate count:
/// lines, and the arms of angles.
class LineAngles {
 public:
  LineAngles(const SketchDefinition& definition, const Component& component);

  [[nodiscard]] const std::vector<solver::AngleRelation>& angle_relations() const {
    return angle_relations_;
  }
  /// Whether the angle relations determine the angle between two lines.
  [[nodiscard]] bool is_angle_determined(Index a, Index b) const;

 private:
  using Direction = solver::AngleRelation::Direction;

  [[nodiscard]] Direction direction_of(Index line) const;
  void add(Index index);

  const SketchDefinition& definition_;
  std::set<Direction> lines_;
  std::vector<solver::AngleRelation> angle_relations_;
  std::map<Direction, std::size_t> classes_;
};

}  // namespace rootbox::adapters
