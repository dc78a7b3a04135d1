// Turns the minima on the cells of a patch beside a primitive into the incumbent's places: finds a
// witness that is on both faces, and the parts of the two that are about as close.
#pragma once

#include <functional>

#include "distance/bounds/chain.hpp"
#include "distance/closest/primitive_descent.hpp"
#include "primitive/level_sets.hpp"

namespace rootbox::solver {

struct PrimitiveCell {
  Square square;
  /// Where the cell lies on the patch's face, and where its feet lie on the primitive's.
  std::array<Side, 2> sides{Side::boundary, Side::boundary};
};

class PrimitiveRecorder {
 public:
  using Witness = PrimitiveWitness;

  /// Distances that differ by no more than `precision` count as equal.
  PrimitiveRecorder(const TrimmedPatch& patch, const TrimmedPrimitive& target, LevelSets& sets,
                    Incumbent& incumbent, double precision)
      : patch_(patch), target_(target), sets_(sets), incumbent_(incumbent), precision_(precision) {}

  /// Gives the witness its foot, if both points are on their faces.
  void find_foot(Witness& witness, const PrimitiveCell& cell) const;

  /// Tries a few points `probe(share)` of a set on which the distance is least, and returns one
  /// that is on both faces if any is. Two such points far apart show a continuum.
  Witness probe_continuum(const PrimitiveCell& cell, const std::function<Witness(double)>& probe);

  /// No point of the cell is closer than `lower`, and `part` of it is one place. If the witness has
  /// no foot, the way to it from any pair on the faces stays within `slack` of that pair's
  /// distance. This cuts the level sets anew.
  void record(const Witness& witness, const Square& part, double lower, double slack);

 private:
  const TrimmedPatch& patch_;
  const TrimmedPrimitive& target_;
  LevelSets& sets_;
  Incumbent& incumbent_;
  double precision_;
};

}  // namespace rootbox::solver
