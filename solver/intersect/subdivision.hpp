// The tuned path: where a Bézier curve a(t) meets a Bézier point, curve or surface b(u, v).
#pragma once

#include <array>
#include <vector>

#include "bezier/jet.hpp"
#include "limits/budget.hpp"

namespace rootbox::solver {

/// Ranges of t, u and v. A parameter that b lacks is 0.
using Cell = std::array<Interval, 3>;

/// The search keeps what lies within this many tolerances. A cell is flat only to an eighth of the
/// tolerance, so the rim of a region of contact frays into islands, which the halo holds together.
inline constexpr double kToleranceBand = 1.3;

/// A root of a - b, or a contact: a cell in which a and b come within the tolerance.
struct PatchHit {
  /// The root, or the closest approach in the cell. It lies in [0, 1]^3.
  std::array<double, 3> at{};
  /// For a root, a tiny cell that holds it and no other. For a contact, the same as `reach`.
  Cell enclosure;
  /// The parameters near `at` for which a and b are within the halo. Meetings whose reaches
  /// touch belong to one region of contact.
  Cell reach;
  /// The distance between a and b at `at`; 0 for a root.
  double gap = 0;
  /// Whether a simple root is proved. With more equations than unknowns, as for two curves in
  /// space, it is a root of the projection along the common normal, and the gap along that normal
  /// is below the rounding error.
  bool proved = false;
  /// For a contact: whether all of its cell is proved to be just beyond the tolerance.
  bool is_near_miss = false;
  /// For a contact: whether it is a point of a run (see run.hpp),
  bool is_sampled = false;
  /// and one at which the run ends because a or b does.
  bool is_sharp_end = false;
  /// The way in which a passes b: alike for two meetings when the dot product is positive. Zero
  /// unless a and b are proved to be nowhere parallel in `reach`.
  Vec3 sense;
};

/// Finds meetings, pair after pair. For crossings it allocates only to grow its lists.
///
/// Every (t, u, v) with |a - b| <= tolerance lies in a contact's reach, in a pending cell, or in a
/// cell on which a - b is proved one-to-one and whose root is reported. Outside the halo, no
/// meeting has a gap of more than 1.3 times the tolerance plus a few rounding errors of the
/// patches. A run's range of t is not searched, since all of it is proved to be in contact.
class PatchIntersector {
 public:
  /// `a` must be a curve.
  void find(const Patch& a, const Patch& b, double tolerance, Budget& budget);

  /// The outcome of the last `find`. No root is listed twice.
  [[nodiscard]] const std::vector<PatchHit>& hits() const { return hits_; }
  /// What it left unsearched: the budget ran out, or a runs along b and could not be followed.
  [[nodiscard]] const std::vector<Cell>& pending() const { return pending_; }

 private:
  void start(const Patch& b);
  bool follow(const Patch& a, const Patch& b, PatchHit seed, double tolerance, bool takes_any_ends);
  void polish_touches(const Patch& a, const Patch& b);

  std::vector<Interval> overlaps_;  // Of t.
  std::vector<PatchHit> hits_;
  std::vector<Cell> pending_;
  std::vector<Square> transversal_cells_;
};

/// How much the search takes before it pauses.
struct PauseLimits {
  std::size_t contacts = 0;  ///< At which a and b may be parallel.
  std::size_t boxes = std::size_t{1} << 21U;
};

/// The search itself. It adds to `found`, and leaves the rest in `cells`.
void search_cells(const Patch& a, const Patch& b, double tolerance, PauseLimits limit,
                  Budget& budget, std::vector<PatchHit>& found, std::vector<Cell>& cells);

/// The instruction set that the tuned path uses on this processor, such as "AVX2".
const char* instruction_set();

}  // namespace rootbox::solver
