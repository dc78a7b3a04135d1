// Branch and bound for the least distance, over any number of pairs of patches.
#pragma once

#include <memory>
#include <vector>

#include "distance/bounds/chain.hpp"
#include "distance/closest/incumbent.hpp"
#include "distance/closest/projection.hpp"
#include "limits/budget.hpp"

namespace rootbox::solver {

struct PairCell;

/// It keeps its buffers from one search to the next.
class ClosestPairFinder {
 public:
  ClosestPairFinder();
  ~ClosestPairFinder();
  ClosestPairFinder(const ClosestPairFinder&) = delete;
  ClosestPairFinder& operator=(const ClosestPairFinder&) = delete;

  /// Adds to the standings all that these two patches have to say.
  void search(const TrimmedPatch& a, const TrimmedPatch& b, Incumbent& incumbent, Budget& budget);

  /// The same if it takes few cells. If not, it returns false, and `search` must follow. That may
  /// be quick once other patches have given a closer pair.
  bool search_briefly(const TrimmedPatch& a, const TrimmedPatch& b, Incumbent& incumbent,
                      Budget& budget);

  /// The same, and quicker, where a is a point and `form` is b's.
  void search(const Patch& a, const TrimmedPatch& b, const SquaredDistanceForm& form,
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
};

}  // namespace rootbox::solver
