// Branch and bound for the points of many patches that are nearest to one point.
#pragma once

#include <functional>
#include <vector>

#include "distance/foot.hpp"
#include "distance/squared_distance.hpp"
#include "search/budget.hpp"
#include "search/region.hpp"

namespace rootbox::solver {

/// A part of a patch on which the distance is level to within the tolerance.
struct Hollow {
  Parameters at{};
  Vec3 point;
  double distance = 0;
  Box3 extent;
  /// Whether it runs from one side of its patch to the other.
  bool spans_patch = false;
};

class NearestFinder {
 public:
  /// Tells where a part of a patch lies on its trimmed face.
  using Locate = std::function<Side(const Square&)>;

  NearestFinder(const Vec3& target, double tolerance, Budget& budget)
      : target_(target), tolerance_(tolerance), budget_(budget) {}

  /// The hollows round each local minimum of the patch, its rim included, that lies on the face and
  /// within `reach`. Minima on the trimming are left to the search of the edges.
  const std::vector<Hollow>& search(const Patch& patch, const Locate& locate);

  /// Farther points are not among the nearest.
  [[nodiscard]] double reach() const { return upper_ + tolerance_; }
  /// No such minimum of any patch searched is nearer, even if a search was stopped.
  [[nodiscard]] double lower_bound() const { return std::min(lower_, upper_); }
  [[nodiscard]] bool is_complete() const { return complete_; }

 private:
  class Problem;

  Vec3 target_;
  double tolerance_;
  Budget& budget_;
  double upper_ = kInfinity;
  double lower_ = kInfinity;
  bool complete_ = true;
  SquaredDistance function_;
  std::vector<Square> cells_;
  std::vector<Hollow> hollows_;
};

}  // namespace rootbox::solver
