// The local minima that a cell's witness stands for, each with the region in which the distance
// stays within the tolerance.
#pragma once

#include "distance/bounds/chain.hpp"
#include "distance/closest/incumbent.hpp"

namespace rootbox::solver {

/// The closest pair that a descent found in a pair's cells.
struct Witness : Sample {
  Side side = Side::outside;  ///< Inside if both points lie on their trimmed faces.

  /// Only a feasible witness gives an upper bound on the least distance.
  [[nodiscard]] bool is_feasible() const { return side == Side::inside; }
};

/// Whether both points of the sample lie on their trimmed faces.
inline bool is_on_faces(const Chain& pair, const Sample& sample) {
  return pair.trimmed_patch(0).holds(sample.at[0]) && pair.trimmed_patch(1).holds(sample.at[1]);
}

/// Whether both patches are points, segments or parallelograms, up to the noise. The distance
/// between such patches is convex.
bool is_affine(const Chain& pair);

/// The witness alone, with no claim about the rest of the cells.
LocalMinimum minimum_at(const Chain& pair, const Witness& witness, const Incumbent& incumbent);

/// For a witness that is the only minimum in the cells. The result reaches as far as the Hessian
/// lets the distance stay within the tolerance.
LocalMinimum isolated_minimum(const Chain& pair, const Witness& witness,
                              const Incumbent& incumbent);

/// For cells on which the distance may be level. The result covers every pair in the cells that is
/// as close as the witness.
LocalMinimum level_minimum(const Chain& pair, const Witness& witness, const Incumbent& incumbent);

/// Whether a feasible pair is found in the cells that is as close as the witness, but far from it.
bool lies_on_continuum(const Chain& pair, const Witness& witness, const Incumbent& incumbent);

}  // namespace rootbox::solver
