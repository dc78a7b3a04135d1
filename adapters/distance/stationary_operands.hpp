// The operands of `extrema` and `ray_traps` as lists of facets for the solver.
#pragma once

#include <deque>
#include <span>
#include <vector>

#include "distance/stationary/stationary_points.hpp"
#include "distance/trimmed_piece.hpp"

namespace rootbox::adapters {

/// An operand counts with its elements that border no other: faces, free edges and free vertices.
class StationaryOperands {
 public:
  /// The models must outlive it. Throws Error if one is empty, or only some are planar.
  explicit StationaryOperands(std::span<const Model* const> models);

  [[nodiscard]] std::vector<std::vector<solver::OrientedPatch>>& facets() { return facets_; }
  [[nodiscard]] Location location(std::size_t operand, const solver::ChainPoint& stop) const;
  /// False if endless operands may have answers beyond their facets.
  [[nodiscard]] bool is_whole() const { return is_whole_; }
  /// Each different model once, and bounded.
  [[nodiscard]] std::span<const Model* const> distinct() const { return distinct_; }

 private:
  void add(const Model& model);

  std::vector<std::unique_ptr<const Model>> cut_models_;
  std::vector<const Model*> distinct_;
  std::deque<std::deque<TrimmedPiece>> sites_;              // By distinct model.
  std::vector<std::vector<solver::OrientedPatch>> facets_;  // By operand, as is the next.
  std::vector<std::size_t> sheets_;
  bool is_whole_ = true;
};

}  // namespace rootbox::adapters
