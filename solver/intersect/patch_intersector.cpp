#include <algorithm>
#include <utility>

#include "intersect/overlap.hpp"
#include "intersect/subdivision.hpp"
#include "intersect/transversal.hpp"
#include "spatial/clusters.hpp"

namespace rootbox::solver {
namespace {

bool is_level(const PatchHit& patch_hit) { return patch_hit.sense == Vec3{}; }

// Whether its reach is long enough to be a run, and may end sharply.
bool may_be_in_overlap(const Patch& a, const PatchHit& patch_hit, double tolerance) {
  const Interval t = patch_hit.reach[0];
  if (t.width() * a.size() * 2 * static_cast<double>(a.degrees()[0]) < kShortestOverlap * tolerance)
    return false;
  const auto meets_boundary = [](Interval side) {
    return side.width() > 0 && (side.low <= 0 || side.high >= 1);
  };
  return (is_level(patch_hit) || std::ranges::any_of(patch_hit.reach, meets_boundary)) &&
         length(a.point(t.high) - a.point(t.low)) > kShortestOverlap * tolerance;
}

}  // namespace

void PatchIntersector::start(const Patch& b) {
  hits_.clear();
  overlaps_.clear();
  const auto side = [&](std::size_t axis) { return Interval(0, b.degrees()[axis] > 0 ? 1 : 0); };
  pending_.assign(1, {Interval(0, 1), side(0), side(1)});
}

// The search pauses at its first contact, and then ever more rarely, to see whether that lies in a
// run. Only a contact that would take too long to prove may be followed whatever its ends are.
void PatchIntersector::find(const Patch& a, const Patch& b, double tolerance, Budget& budget) {
  constexpr std::size_t kLongWait = 512;
  constexpr std::size_t kMostContacts = 64 * kLongWait;
  constexpr std::size_t kMostOverlaps = 64;
  hits_.clear();
  pending_.clear();
  if (find_transversal_hits(a, b, tolerance, budget, hits_, transversal_cells_)) return;
  start(b);
  for (std::size_t limit = 1; limit <= kMostContacts && overlaps_.size() < kMostOverlaps;) {
    const std::size_t known = hits_.size();
    search_cells(a, b, tolerance, {limit}, budget, hits_, pending_);
    if (pending_.empty() || budget.is_stopped() || hits_.size() == known) break;
    const bool is_long = limit >= kLongWait;
    const bool has_overlap =
        follow(a, b, hits_.back(), is_long ? kToleranceBand * tolerance : tolerance, is_long);
    limit = has_overlap ? 1 : 8 * limit;
  }
  if (hits_.empty() || budget.is_stopped()) return;

  // Straight operands are flat in one cell, and never pause.
  const PatchHit longest = std::ranges::max(hits_, {}, [](const PatchHit& m) {
    return m.is_sampled || m.is_near_miss ? -1 : m.reach[0].width();
  });
  if (may_be_in_overlap(a, longest, tolerance)) follow(a, b, longest, tolerance, false);
  if (std::ranges::any_of(hits_, is_level) || (hits_.size() > 1 && !hits_[0].proved))
    polish_touches(a, b);
}

bool PatchIntersector::follow(const Patch& a, const Patch& b, PatchHit seed, double tolerance,
                              bool takes_any_ends) {
  const auto is_known = [&](Interval run) { return run.meets(seed.reach[0]); };
  if (!takes_any_ends && std::ranges::any_of(overlaps_, is_known)) return false;
  const std::vector<PatchHit> contacts = march_along_overlap(
      a, b, seed, tolerance, takes_any_ends ? OverlapEnds::any : OverlapEnds::sharp);
  if (contacts.empty()) return false;
  const Interval run(contacts.front().reach[0].low, contacts.back().reach[0].high);
  overlaps_.push_back(run);
  hits_.insert(hits_.end(), contacts.begin(), contacts.end());
  std::vector<Cell> rest;
  for (const Cell& cell : pending_) {
    if (run.high < cell[0].high)
      rest.push_back({Interval(std::max(cell[0].low, run.high), cell[0].high), cell[1], cell[2]});
    if (cell[0].low < run.low)
      rest.push_back({Interval(cell[0].low, std::min(cell[0].high, run.low)), cell[1], cell[2]});
  }
  pending_ = std::move(rest);
  return true;
}

void PatchIntersector::polish_touches(const Patch& a, const Patch& b) {
  std::vector<PatchHit> order = std::exchange(hits_, {});
  for_each_cluster(
      std::span(order), [](const PatchHit& m) { return m.reach[0]; },
      [](const PatchHit&, const PatchHit&) { return true; },
      [&](std::span<PatchHit> cluster) {
        PatchHit& best = *std::ranges::min_element(cluster, {}, &PatchHit::gap);
        Interval range = best.reach[0];
        for (const PatchHit& other : cluster) range = hull(range, other.reach[0]);
        const bool is_overlap = std::ranges::any_of(cluster, &PatchHit::is_sharp_end);
        if (!best.proved && !best.is_near_miss && !is_overlap) approach(a, b, range, best);
        hits_.insert(hits_.end(), cluster.begin(), cluster.end());
      });
}

}  // namespace rootbox::solver
