// The closest points of a patch and a primitive, as a problem for the search.
//
// Each point of the patch has its foot in closed form, so only the patch is subdivided, and the
// unknown is where the signed distance is nearest to zero. A pair of parts that keep their distance
// is one cell, whatever their size and their gap.
//
// A minimum that is trimmed away on either side is left to the edges: wherever the distance is
// level, monotone or convex, the way from any pair on the faces down to that minimum crosses an
// edge.
#pragma once

#include <optional>
#include <vector>

#include "distance/closest/primitive_recorder.hpp"

namespace rootbox::solver {

class PrimitiveProblem {
 public:
  /// `sets` has been reset to the two. Boundaries that are left to search go to `later`.
  PrimitiveProblem(const TrimmedPatch& patch, PatchBoundary boundary,
                   const TrimmedPrimitive& target, LevelSets& sets, Incumbent& incumbent,
                   std::vector<PrimitiveCell>& later);

  bool contract(PrimitiveCell& cell);
  bool certify(const PrimitiveCell& cell);
  bool settle(const PrimitiveCell& cell);
  std::optional<PrimitiveCell> split(PrimitiveCell& cell);
  [[nodiscard]] bool gives_up() const { return cells_left_ == 0; }

 private:
  using Witness = PrimitiveWitness;

  [[nodiscard]] bool is_level() const;
  [[nodiscard]] bool leaves_face(const PrimitiveCell& cell) const;
  [[nodiscard]] bool has_minima_only_on_boundary(const PrimitiveCell& cell);
  void queue_boundary(const PrimitiveCell& cell, std::size_t axis, double end);
  bool certify_crossing(const PrimitiveCell& cell);
  bool certify_valleys(const PrimitiveCell& cell);
  bool certify_minimum(const PrimitiveCell& cell);
  [[nodiscard]] bool is_convex_along(std::size_t axis) const;
  [[nodiscard]] bool is_convex_on(const Square& square) const;
  [[nodiscard]] double fall_of_tangent(const Witness& witness, const Square& square) const;

  [[nodiscard]] PrimitiveDescent descent() const {
    return {*patch_.patch, *target_.primitive, sign_, sets_.noise()};
  }

  [[nodiscard]] Square round_minimum(const Witness& witness) const {
    return descent().round_minimum(witness, incumbent_.tolerance());
  }

  Witness probe_side(const PrimitiveCell& cell, std::size_t axis, std::size_t end);
  void record_valley(const PrimitiveCell& cell, std::size_t axis, const Witness& witness,
                     double lower);
  void record(const Witness& witness, const Square& part, double lower);
  double farthest_on_line(const PrimitiveCell& cell, std::size_t axis, const Witness& witness);

  const TrimmedPatch& patch_;
  PatchBoundary boundary_;
  const TrimmedPrimitive& target_;
  LevelSets& sets_;
  Incumbent& incumbent_;
  std::vector<PrimitiveCell>& later_;
  double precision_;
  PrimitiveRecorder recorder_;
  std::size_t cells_left_;

  // What is known of the current cell:
  Interval distances_;
  double sign_ = 1;  // Of most of the distances.
  DerivativeBounds derivatives_;
  LevelSets::Variation variation_;
  std::optional<Parameters> lowest_;  // Where Newton's method ended.
};

}  // namespace rootbox::solver
