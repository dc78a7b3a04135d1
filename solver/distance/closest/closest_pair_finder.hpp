// Branch and bound for the least distance, over any number of pairs of patches.
#pragma once

#include <memory>
#include <vector>

#include "distance/bounds/chain.hpp"
#include "distance/closest/incumbent.hpp"
#include "distance/closest/primitive_foot.hpp"
#include "distance/closest/projection.hpp"
#include "limits/budget.hpp"

namespace rootbox::solver {

struct PairCell;
struct PrimitiveWork;

/// Picks the method for each pair of patches, and keeps its buffers from one pair to the next.
class ClosestPairFinder {
 public:
  ClosestPairFinder();
  ~ClosestPairFinder();
  ClosestPairFinder(const ClosestPairFinder&) = delete;
  ClosestPairFinder& operator=(const ClosestPairFinder&) = delete;

  /// Adds the two patches' local minima and their lower bound to the incumbent.
  void search(const TrimmedPatch& a, const TrimmedPatch& b, Incumbent& incumbent, Budget& budget);

  /// Like `search`, but returns false if a few hundred cells do not suffice. `search` must then
  /// follow, and may be quick once other patches have given a closer pair.
  bool search_briefly(const TrimmedPatch& a, const TrimmedPatch& b, Incumbent& incumbent,
                      Budget& budget);

  /// A quicker `search`, where `a` is a point and `form` belongs to `b`.
  void search(const Patch& a, const TrimmedPatch& b, const SquaredDistanceForm& form,
              Incumbent& incumbent, Budget& budget);

  /// That `search`, but false if the distance is nearly level somewhere. `search` must then follow.
  bool search_briefly(const Patch& a, const TrimmedPatch& b, const SquaredDistanceForm& form,
                      Incumbent& incumbent, Budget& budget);

  /// Searches a patch against a whole primitive. False if it gives up, and the patch must be
  /// searched against the primitive's patches. What it has added still holds.
  bool search(const TrimmedPatch& a, PatchBoundary boundary, const TrimmedPrimitive& b,
              Incumbent& incumbent, Budget& budget);

 private:
  // These two return false if some cells are left.
  bool start(const TrimmedPatch& a, const TrimmedPatch& b, Incumbent& incumbent, Budget& budget);
  bool search_cells(const TrimmedPatch& a, const TrimmedPatch& b, Incumbent& incumbent,
                    Budget& budget, std::size_t limit);
  void finish_cells(const TrimmedPatch& a, const TrimmedPatch& b, Incumbent& incumbent,
                    Budget& budget);

  std::unique_ptr<Chain> pair_;  // Most projections need none.
  std::vector<PairCell> cells_;
  ProjectionWork projection_;
  std::unique_ptr<PrimitiveWork> primitive_;
};

}  // namespace rootbox::solver
