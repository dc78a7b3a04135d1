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
class NearestFinder {
 public:
  NearestFinder();
  ~NearestFinder();
  NearestFinder(const NearestFinder&) = delete;
  NearestFinder& operator=(const NearestFinder&) = delete;

  /// Adds to the standings all that these two patches have to say.
  void search(const Site& a, const Site& b, Standings& standings, Budget& budget);

  /// The same if it takes few cells. If not, it returns false, and `search` must follow. That may
  /// be quick once other patches have given a closer pair.
  bool search_briefly(const Site& a, const Site& b, Standings& standings, Budget& budget);

  /// The same, and quicker, where a is a point and `form` is b's.
  void search(const Patch& a, const Site& b, const DistanceForm& form, Standings& standings,
              Budget& budget);

 private:
  // These two return false if some cells are left.
  bool start(const Site& a, const Site& b, Standings& standings, Budget& budget);
  bool search_cells(const Site& a, const Site& b, Standings& standings, Budget& budget,
                    std::size_t patience);
  void finish_cells(const Site& a, const Site& b, Standings& standings, Budget& budget);

  std::unique_ptr<Chain> pair_;  // Most projections need none.
  std::vector<PairCell> cells_;
  ProjectionWork projection_;
};

}  // namespace rootbox::solver
