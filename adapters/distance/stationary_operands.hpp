// The operands of `extrema` and `ray_traps` as lists of oriented patches for the solver.
#pragma once

#include <deque>
#include <span>
#include <vector>

#include "distance/stationary/stationary_points.hpp"
#include "distance/trimmed_piece.hpp"

namespace rootbox::adapters {

/// Ranges of the parameters of one element.
struct ElementRegion {
  std::size_t element = 0;
  Ranges ranges;
};

/// Only the elements that are no border of another count: faces, free edges and free vertices.
class StationaryOperands {
 public:
  /// The models must outlive this object. Throws Error if one is empty, or only some are planar.
  explicit StationaryOperands(std::span<const Model* const> models);

  [[nodiscard]] std::vector<std::vector<solver::OrientedPatch>>& patches() { return patches_; }
  [[nodiscard]] Location location(std::size_t operand, const solver::ChainPoint& node) const;
  /// False if endless operands may have answers beyond their patches.
  [[nodiscard]] bool is_whole() const { return is_whole_; }
  /// Each different model once, and bounded.
  [[nodiscard]] std::span<const Model* const> distinct() const { return distinct_; }

  /// The bounded model of each operand.
  [[nodiscard]] std::vector<const Model*> models() const;
  /// Cuts each operand's patches down to its regions. Operands with one model need the same ones.
  void keep_only(std::span<const std::vector<ElementRegion>> regions);

 private:
  void add(const Model& model);

  std::vector<std::unique_ptr<const Model>> cut_models_;
  std::vector<const Model*> distinct_;
  std::deque<Piece> parts_;  // What `keep_only` left.

  std::deque<std::deque<TrimmedPiece>> pieces_;              // By distinct model.
  std::vector<std::vector<solver::OrientedPatch>> patches_;  // By operand.
  std::vector<std::size_t> sheets_;  // By operand: the index of its distinct model.
  bool is_whole_ = true;
};

}  // namespace rootbox::adapters
