#include "intersect/patch_intersector.hpp"

#include <algorithm>
#include <cstdint>
#include <utility>

#include "intersect/subdivision.hpp"
#include "intersect/transversal.hpp"
#include "spatial/clusters.hpp"

namespace rootbox::solver {
namespace {

// Whether the hit's reach is long enough for an overlap, and the hit is tangent or at a boundary.
bool may_be_in_overlap(const Patch& a, const PatchHit& hit, double tolerance) {
  const Interval t = hit.reach[0];
  // A quick test first: a polynomial curve's speed is at most its degree times its diameter.
  if (t.width() * a.size() * 2 * static_cast<double>(a.degrees()[0]) < kShortestOverlap * tolerance)
    return false;
  const auto meets_boundary = [](Interval side) {
    return side.width() > 0 && (side.low <= 0 || side.high >= 1);
  };
  return (hit.may_be_tangent() || std::ranges::any_of(hit.reach, meets_boundary)) &&
         length(a.point(t.high) - a.point(t.low)) > kShortestOverlap * tolerance;
}

}  // namespace

void PatchIntersector::find(const Patch& a, const Patch& b, double tolerance, Budget& budget) {
  hits_.clear();
  pending_.clear();
  if (find_transversal_hits(a, b, tolerance, budget, hits_, transversal_cells_)) return;
  subdivide(a, b, tolerance, budget);
  if (hits_.empty() || budget.is_stopped()) return;
  march_from_longest_hit(a, b, tolerance);
  if (may_have_touches()) refine_touches(a, b);
}

// Searches the whole domain afresh. The search pauses at its first tangent contact, and then ever
// more rarely, to try marching along an overlap from its last hit.
void PatchIntersector::subdivide(const Patch& a, const Patch& b, double tolerance, Budget& budget) {
  // Each failed march makes the next wait this much longer, so that few are wasted on a tangency.
  constexpr std::size_t kBackOff = 8;

  // A crossing at a tiny angle has no tangent contacts, but may have this many others.
  constexpr std::size_t kManyHits = 8 * kManyContacts;
  // These two bound the work on one pair of patches. What is left stays pending.
  constexpr std::size_t kMostContacts = 64 * kManyContacts;
  constexpr std::size_t kMostOverlaps = 64;

  hits_.clear();
  overlaps_.clear();
  const Square of_b = whole_square(b);
  pending_.assign(1, {Interval(0, 1), of_b[0], of_b[1]});
  for (std::size_t contacts = 1; contacts <= kMostContacts && overlaps_.size() < kMostOverlaps;) {
    const std::size_t known = hits_.size();
    const std::size_t most_hits = contacts < kManyContacts ? known + kManyHits : SIZE_MAX;
    search_cells(a, b, tolerance, {.contacts = contacts, .hits = most_hits}, budget, hits_,
                 pending_);
    if (pending_.empty() || budget.is_stopped() || hits_.size() == known) return;
    // After many contacts subdivision would take too long, so an overlap may have any ends.
    const bool has_overlap =
        contacts < many_contacts_ && hits_.size() < most_hits
            ? march_from(a, b, hits_.back(), tolerance, OverlapEnds::sharp)
            : march_from(a, b, hits_.back(), kToleranceBand * tolerance, OverlapEnds::any);
    contacts = has_overlap ? 1 : kBackOff * contacts;
  }
}

// Straight operands are flat in one cell, so their search never pauses at their overlap.
void PatchIntersector::march_from_longest_hit(const Patch& a, const Patch& b, double tolerance) {
  const PatchHit longest = std::ranges::max(hits_, {}, [](const PatchHit& hit) {
    return hit.is_in_overlap() || hit.is_near_miss() ? -1 : hit.reach[0].width();
  });
  if (may_be_in_overlap(a, longest, tolerance))
    march_from(a, b, longest, tolerance, OverlapEnds::sharp);
}

// Records the overlap through `seed`, and tells whether there is one.
bool PatchIntersector::march_from(const Patch& a, const Patch& b, PatchHit seed, double tolerance,
                                  OverlapEnds ends) {
  const auto holds_seed = [&](Interval overlap) { return overlap.meets(seed.reach[0]); };
  if (ends == OverlapEnds::sharp && std::ranges::any_of(overlaps_, holds_seed)) return false;
  const std::vector<PatchHit> contacts = march_along_overlap(a, b, seed, tolerance, ends);
  if (contacts.empty()) return false;
  hits_.insert(hits_.end(), contacts.begin(), contacts.end());
  overlaps_.emplace_back(contacts.front().reach[0].low, contacts.back().reach[0].high);
  remove_from_pending(overlaps_.back());
  return true;
}

void PatchIntersector::remove_from_pending(Interval overlap) {
  std::vector<Cell> rest;
  for (const auto& [t, u, v] : pending_) {
    if (overlap.high < t.high)
      rest.push_back({Interval(std::max(t.low, overlap.high), t.high), u, v});
    if (t.low < overlap.low) rest.push_back({Interval(t.low, std::min(t.high, overlap.low)), u, v});
  }
  pending_ = std::move(rest);
}

bool PatchIntersector::may_have_touches() const {
  return std::ranges::any_of(hits_, &PatchHit::may_be_tangent) ||
         (hits_.size() > 1 && !hits_[0].is_root());
}

// In each region of contact that is no overlap, moves the best contact to the closest approach.
void PatchIntersector::refine_touches(const Patch& a, const Patch& b) {
  std::vector<PatchHit> unsorted = std::exchange(hits_, {});
  for_each_cluster(
      std::span(unsorted), [](const PatchHit& hit) { return hit.reach[0]; },
      [](const PatchHit&, const PatchHit&) { return true; },
      [&](std::span<PatchHit> cluster) {
        PatchHit& best = *std::ranges::min_element(cluster, {}, &PatchHit::gap);
        Interval range = best.reach[0];
        for (const PatchHit& other : cluster) range = hull(range, other.reach[0]);
        const bool is_overlap = std::ranges::any_of(cluster, &PatchHit::is_sharp_end);
        if (!best.is_root() && !best.is_near_miss() && !is_overlap) minimize_gap(a, b, range, best);
        hits_.insert(hits_.end(), cluster.begin(), cluster.end());
      });
}

}  // namespace rootbox::solver
