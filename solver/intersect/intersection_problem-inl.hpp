// The roots and contacts of F = a(t) - b(u, v), as a problem for the branch-and-prune search. Each
// cell is clipped by hyperplane bounds, tested by Krawczyk's operator, and split until F is linear.
#if defined(ROOTBOX_INTERSECT_INTERSECTION_PROBLEM_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef ROOTBOX_INTERSECT_INTERSECTION_PROBLEM_INL
#undef ROOTBOX_INTERSECT_INTERSECTION_PROBLEM_INL
#else
#define ROOTBOX_INTERSECT_INTERSECTION_PROBLEM_INL
#endif

#include <algorithm>
#include <cstddef>
#include <optional>
#include <utility>
#include <variant>
#include <vector>

#include "intersect/difference_map-inl.hpp"
#include "intersect/root_prover-inl.hpp"
#include "intersect/subdivision.hpp"

HWY_BEFORE_NAMESPACE();
namespace rootbox::solver::HWY_NAMESPACE {

/// N is the number of unknowns: 1, 2 or 3 if b is a point, a curve or a surface.
template <std::size_t N>
class IntersectionProblem {
 public:
  IntersectionProblem(const Patch& a, const Patch& b, double tolerance, PauseLimits limit,
                      std::vector<PatchHit>& found)
      : map_(a, b), limit_(limit), found_(found) {
    thresholds_.tolerance = tolerance;
    set_band(kToleranceBand * tolerance + kBandErrors * map_.noise());
  }

  /// Cuts the patches to the cell, and shrinks or rejects it by their hyperplane bounds.
  bool contract(Cell& cell) {
    ++boxes_;
    return map_.cut(cell, thresholds_.slack) && map_.clip(thresholds_.slack, cell);
  }

  /// If the bounds on the derivatives pass Krawczyk's test, finds the cell's only root.
  bool certify(const Cell& cell) {
    krawczyk_.reset();
    for (std::size_t k = 0; k < N; ++k) {
      if (!(map_.gain(k) > map_.noise())) return false;
    }
    krawczyk_.emplace(map_.deviation());
    if (!krawczyk_->is_promising()) return false;

    const RootOutcome outcome = RootProver<N>(map_, *krawczyk_, thresholds_).prove(cell);
    if (const auto* root = std::get_if<PatchHit>(&outcome)) record_root(*root);
    return !std::holds_alternative<Unproved>(outcome);
  }

  /// Once F is linear on the cell, its closest approach decides whether the cell is a contact.
  bool settle(const Cell& cell) {
    const bool is_smallest = std::ranges::none_of(cell, can_split);
    if (!map_.is_flat(thresholds_.tolerance) && !is_smallest) return false;

    const LinearModel model = map_.linear_model();
    const Approach approach = closest_approach(model);
    Cell in_band = unit_cube<N>();
    if (!confine(model, approach.offset, thresholds_.band, in_band)) return true;
    Cell in_tolerance = in_band;
    if (!confine(model, approach.offset, thresholds_.tolerance, in_tolerance)) {
      record_near_miss(approach, in_band);
      return true;
    }
    // The model errs by kFlatness, and the sum stays below kToleranceBand, as a contact's gap must.
    constexpr double kLargestModelGap = 1.15;
    const double largest_gap = kLargestModelGap * thresholds_.tolerance + 4 * map_.noise();
    if (length(approach.offset) > largest_gap && !is_smallest) return false;
    record_contact(approach, in_band);
    return true;
  }

  /// Bisects the side along which F bends most. Splitting a straight side gains nothing, so a line
  /// is never split: against a surface it leaves two unknowns. Of sides that bend alike, as on a
  /// twisted patch, the longer one goes first.
  [[nodiscard]] std::optional<Cell> split(Cell& cell) const {
    // If clipping left less than this share of the bend, clipping again beats doubling the cells.
    constexpr double kGoodClip = 0.4;
    // A very long straight side bends by its rounding errors alone. A bend this small is ignored,
    // and three of them still leave the cell flat.
    const double negligible_bend = map_.noise() / 4;
    double bend_before = 0;
    double bend_after = 0;
    std::pair<bool, double> best_score(false, -1);
    std::size_t best = 0;
    for (std::size_t j = 0; j < N; ++j) {
      const double kept = cell[j].width() / map_.cell()[j].width();
      const double bend = map_.bend(j) * kept * kept;
      const double extent = length(map_.chords()[j]) * kept + bend;
      bend_before += map_.bend(j);
      bend_after += bend;
      const std::pair score(bend > negligible_bend, (bend + kRoundoff * extent) * extent);
      if (can_split(cell[j]) && score > best_score) {
        best_score = score;
        best = j;
      }
    }
    if (bend_after < kGoodClip * bend_before) return std::nullopt;
    Cell lower = cell;
    lower[best].high = cell[best].low = cell[best].middle();
    return lower;
  }

  [[nodiscard]] bool gives_up() const {
    // Bounds the memory, and the time of clustering, for an overlap that cannot be marched along.
    constexpr std::size_t kMostHits = 16384;
    return limit_.contacts == 0 || boxes_ >= limit_.boxes || found_.size() > kMostHits ||
           found_.size() >= limit_.hits;
  }

 private:
  using Point = typename DifferenceMap<N>::Point;

  static bool can_split(Interval side) {
    constexpr double kLeastWidth = 0x1p-44;  // A few hundred units in the last place of 1.
    return side.width() > kLeastWidth;
  }

  void set_band(double band) {
    thresholds_.band = band;
    thresholds_.slack = padded(band + map_.noise());
  }

  // A root on the side that two cells share is proved from both, and listed once.
  void record_root(const PatchHit& root) {
    for (PatchHit& known : found_) {
      if (known.is_root() &&
          std::ranges::equal(known.enclosure, root.enclosure, &Interval::meets)) {
        for (std::size_t j = 0; j < N; ++j) known.reach[j] = hull(known.reach[j], root.reach[j]);
        return;
      }
    }
    found_.push_back(root);
  }

  void record_contact(const Approach& approach, const Cell& in_band) {
    found_.push_back(hit_at(approach, in_band, PatchHit::Kind::contact));
    if (found_.back().may_be_tangent()) --limit_.contacts;
  }

  // Near misses only connect contacts. So many of them have none to connect and are costly to
  // search, so the band then narrows to the tolerance.
  void record_near_miss(const Approach& approach, const Cell& in_band) {
    constexpr std::size_t kMostNearMisses = 1024;
    found_.push_back(hit_at(approach, in_band, PatchHit::Kind::near_miss));
    if (++near_misses_ == kMostNearMisses) set_band(thresholds_.tolerance);
  }

  // `approach` and `in_band` are positions in the map's cell.
  [[nodiscard]] PatchHit hit_at(const Approach& approach, const Cell& in_band,
                                PatchHit::Kind kind) const {
    PatchHit hit;
    hit.kind = kind;
    Point x{};
    for (std::size_t j = 0; j < N; ++j) {
      const Interval side = map_.cell()[j];
      x[j] = std::min(side.low + approach.at[j] * side.width(), side.high);
      hit.at[j] = x[j];
      hit.reach[j] = hull(parameters_of(side, in_band[j]), x[j]);
    }
    hit.enclosure = hit.reach;
    hit.gap = map_.gap_at(x);
    if (is_jacobian_regular()) hit.sense = sense_of<N>(map_.chords());
    return hit;
  }

  // Krawczyk's test proves this all over the cell if it finds a radius for any positive residual.
  [[nodiscard]] bool is_jacobian_regular() const {
    Point residual{};
    residual.fill(1);
    Point radius{};
    return krawczyk_ && krawczyk_->radius(residual, radius);
  }

  DifferenceMap<N> map_;                     // On the cell as it was before `contract` shrank it.
  std::optional<KrawczykTest<N>> krawczyk_;  // On the same cell.
  Thresholds thresholds_;
  PauseLimits limit_;
  std::vector<PatchHit>& found_;
  std::size_t boxes_ = 0;
  std::size_t near_misses_ = 0;
};

}  // namespace rootbox::solver::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
