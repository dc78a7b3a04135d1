// All roots, contacts and overlaps of a Bézier curve a(t) with a Bézier point, curve or surface
// b(u, v).
#pragma once

#include <vector>

#include "bezier/jet.hpp"
#include "intersect/overlap.hpp"
#include "intersect/patch_hit.hpp"
#include "limits/budget.hpp"

namespace rootbox::solver {

/// Intersects one pair of patches after another. For crossings it allocates only to grow its lists.
///
/// Every (t, u, v) with |a - b| <= tolerance lies in the reach of a hit that is no root, in a
/// pending cell, or in a cell on which a - b is proved one-to-one and whose root is reported. Near
/// misses aside, no hit has a gap of more than kToleranceBand times the tolerance plus a few
/// rounding errors of the patches. An overlap's range of t is not searched, since all of it is
/// proved to be in contact.
class PatchIntersector {
 public:
  PatchIntersector() = default;
  /// After `many_contacts` along a curve that stays in the tolerance band, the stretch is proved as
  /// a whole. With fewer that is quicker, but a tangency is less surely told from an overlap.
  explicit PatchIntersector(std::size_t many_contacts) : many_contacts_(many_contacts) {}

  /// `a` must be a curve.
  void find(const Patch& a, const Patch& b, double tolerance, Budget& budget);

  /// The hits of the last `find`. No root is listed twice.
  [[nodiscard]] const std::vector<PatchHit>& hits() const { return hits_; }
  /// The cells that the last `find` left unsearched: the budget ran out, or the cap on the number
  /// of contacts or overlaps was reached.
  [[nodiscard]] const std::vector<Cell>& pending() const { return pending_; }

 private:
  void subdivide(const Patch& a, const Patch& b, double tolerance, Budget& budget);
  void march_from_longest_hit(const Patch& a, const Patch& b, double tolerance);
  // Records the overlap through `seed`. False if there is none.
  bool march_from(const Patch& a, const Patch& b, PatchHit seed, double tolerance,
                  OverlapEnds ends);
  void remove_from_pending(Interval overlap);
  [[nodiscard]] bool may_have_touches() const;
  void refine_touches(const Patch& a, const Patch& b);

  static constexpr std::size_t kManyContacts = 512;

  std::size_t many_contacts_ = kManyContacts;
  std::vector<Interval> overlaps_;  // Ranges of t.
  std::vector<PatchHit> hits_;
  std::vector<Cell> pending_;
  std::vector<Square> transversal_cells_;  // Only a buffer.
};

}  // namespace rootbox::solver
