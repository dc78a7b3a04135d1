// What constraints say of the directions of lines.
#pragma once

#include <set>

#include "sketch/equations/formulation.hpp"

namespace rootbox::adapters {

/// A direction is named by its two points. Only those that cannot shrink to nothing count: lines,
/// and the legs of angles.
class LineAngles {
 public:
  LineAngles(const SketchDefinition& definition, const Component& component);

  [[nodiscard]] const std::vector<solver::AngleRelation>& angle_relations() const {
    return angle_relations_;
  }
  /// Whether the angle between two lines follows from the turns.
  [[nodiscard]] bool are_tied(Index a, Index b) const;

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
