#include <algorithm>
#include <utility>

#include "intersect/overlap.hpp"
#include "intersect/subdivision.hpp"
#include "intersect/transversal.hpp"
#include "spatial/clusters.hpp"

namespace rootbox::solver {
namespace {

bool is_level(const Meeting& meeting) { return meeting.sense == Vec3{}; }

// Whether its reach is long enough to be a run, and may end sharply.
bool may_be_in_run(const Patch& a, const Meeting& meeting, double tolerance) {
  const Interval t = meeting.reach[0];
  if (t.width() * a.size() * 2 * static_cast<double>(a.degrees()[0]) < kShortestRun * tolerance)
    return false;
  const auto meets_rim = [](Interval side) {
    return side.width() > 0 && (side.low <= 0 || side.high >= 1);
  };
  return (is_level(meeting) || std::ranges::any_of(meeting.reach, meets_rim)) &&
         length(a.point(t.high) - a.point(t.low)) > kShortestRun * tolerance;
}

}  // namespace

void MeetingFinder::start(const Patch& b) {
  meetings_.clear();
  runs_.clear();
  const auto side = [&](std::size_t axis) { return Interval(0, b.degrees()[axis] > 0 ? 1 : 0); };
  pending_.assign(1, {Interval(0, 1), side(0), side(1)});
}

// The search pauses at its first contact, and then ever more rarely, to see whether that lies in a
// run. Only a contact that would take too long to prove may be followed whatever its ends are.
void MeetingFinder::find(const Patch& a, const Patch& b, double tolerance, Budget& budget) {
  constexpr std::size_t kLongWait = 512;
  constexpr std::size_t kLastPatience = 64 * kLongWait;
  constexpr std::size_t kMostRuns = 64;
  meetings_.clear();
  pending_.clear();
  if (find_plain_meetings(a, b, tolerance, budget, meetings_, plain_cells_)) return;
  start(b);
  for (std::size_t patience = 1; patience <= kLastPatience && runs_.size() < kMostRuns;) {
    const std::size_t known = meetings_.size();
    search_cells(a, b, tolerance, {patience}, budget, meetings_, pending_);
    if (pending_.empty() || budget.is_stopped() || meetings_.size() == known) break;
    const bool is_long = patience >= kLongWait;
    const bool has_run =
        follow(a, b, meetings_.back(), is_long ? kHalo * tolerance : tolerance, is_long);
    patience = has_run ? 1 : 8 * patience;
  }
  if (meetings_.empty() || budget.is_stopped()) return;

  // Straight operands are flat in one cell, and never pause.
  const Meeting longest = std::ranges::max(meetings_, {}, [](const Meeting& m) {
    return m.is_sampled || m.is_halo ? -1 : m.reach[0].width();
  });
  if (may_be_in_run(a, longest, tolerance)) follow(a, b, longest, tolerance, false);
  if (std::ranges::any_of(meetings_, is_level) || (meetings_.size() > 1 && !meetings_[0].proved))
    polish_touches(a, b);
}

bool MeetingFinder::follow(const Patch& a, const Patch& b, Meeting seed, double tolerance,
                           bool takes_any_ends) {
  const auto is_known = [&](Interval run) { return run.meets(seed.reach[0]); };
  if (!takes_any_ends && std::ranges::any_of(runs_, is_known)) return false;
  const std::vector<Meeting> contacts =
      run_through(a, b, seed, tolerance, takes_any_ends ? RunEnds::any : RunEnds::sharp);
  if (contacts.empty()) return false;
  const Interval run(contacts.front().reach[0].low, contacts.back().reach[0].high);
  runs_.push_back(run);
  meetings_.insert(meetings_.end(), contacts.begin(), contacts.end());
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

void MeetingFinder::polish_touches(const Patch& a, const Patch& b) {
  std::vector<Meeting> order = std::exchange(meetings_, {});
  for_each_cluster(
      std::span(order), [](const Meeting& m) { return m.reach[0]; },
      [](const Meeting&, const Meeting&) { return true; },
      [&](std::span<Meeting> cluster) {
        Meeting& best = *std::ranges::min_element(cluster, {}, &Meeting::gap);
        Interval range = best.reach[0];
        for (const Meeting& other : cluster) range = hull(range, other.reach[0]);
        const bool is_run = std::ranges::any_of(cluster, &Meeting::is_sharp_end);
        if (!best.proved && !best.is_halo && !is_run) approach(a, b, range, best);
        meetings_.insert(meetings_.end(), cluster.begin(), cluster.end());
      });
}

}  // namespace rootbox::solver
