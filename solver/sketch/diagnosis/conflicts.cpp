#include "sketch/diagnosis/conflicts.hpp"

#include <algorithm>
#include <limits>
#include <map>
#include <random>
#include <utility>

#include "limits/interruption.hpp"
#include "sketch/continuation/local_solution.hpp"
#include "sketch/diagnosis/angle_cycles.hpp"

namespace rootbox::solver {
namespace {

constexpr std::uint64_t kBoxesForASuspect = 2'000;
constexpr std::uint64_t kAnyBoxes = std::numeric_limits<std::uint64_t>::max();

// A proof is costly and a failure of the local methods is cheap. So those narrow down a suspect
// set, and only that is searched.
class Judge {
 public:
  Judge(const ConstraintSystem& constraints, const Point& drawing, const Scope& scope,
        Budget& budget)
      : constraints_(constraints),
        drawing_(drawing),
        scope_(scope),
        budget_(budget),
        users_(drawing.size()) {
    for (const Index row : constraints.all_rows()) {
      const Index group = constraints.rows()[row].group;
      (group == kNoGroup ? own_rows_ : groups_[group]).push_back(row);
      for (const Index i : constraints.unknowns_of(std::array{row})) users_[i].push_back(row);
    }
  }

  Diagnosis run(Indices failed_rows) && {
    try {
      const InterruptionScope watching(&budget_, kGrace);
      find_conflicts(std::move(failed_rows));
    } catch (const Interrupted&) {
      verdict_.is_complete = false;
    }
    if (!verdict_.conflicts.empty()) verdict_.solution.reset();
    return std::move(verdict_);
  }

 private:
  void find_conflicts(Indices failed_rows) {
    for (;;) {
      const std::optional<Indices> conflict = find_conflict(failed_rows);
      if (!conflict) break;
      verdict_.conflicts.push_back(*conflict);
      if (conflict->empty()) break;
      groups_.erase(conflict->back());
      LocalSolution rest =
          solve_locally(constraints_, rows_of(all_groups()), drawing_, nullptr, budget_);
      if (rest.solution) break;
      failed_rows = std::move(rest.failed_rows);
    }
  }

  [[nodiscard]] Indices all_groups() const {
    Indices all;
    for (const auto& [group, rows] : groups_) all.push_back(group);
    return all;
  }

  // With the rows of no group that they reach: each such equation that shares an unknown with them,
  // and each inequality on their unknowns alone.
  [[nodiscard]] Indices rows_of(const Indices& groups) const {
    Indices rows;
    for (const Index group : groups) rows = joined(std::move(rows), groups_.at(group));
    if (groups.size() == groups_.size()) return joined(own_rows_, rows);
    Indices own;
    for (const Index i : constraints_.unknowns_of(rows)) {
      std::ranges::copy_if(users_[i], std::back_inserter(own), [&](Index row) {
        return constraints_.rows()[row].group == kNoGroup && constraints_.rows()[row].is_equation();
      });
    }
    const Indices unknowns = constraints_.unknowns_of(joined(own, rows));
    for (const Index i : unknowns) {
      std::ranges::copy_if(users_[i], std::back_inserter(own), [&](Index row) {
        return constraints_.rows()[row].group == kNoGroup &&
               std::ranges::includes(unknowns, constraints_.unknowns_of(std::array{row}));
      });
    }
    sort_and_merge(own);
    return joined(own, rows);
  }

  bool assembles(const Indices& groups) {
    return solve_locally(constraints_, rows_of(groups), drawing_, nullptr, budget_)
        .solution.has_value();
  }

  Enumeration search(Indices groups, std::uint64_t most_boxes) {
    std::ranges::sort(groups);
    if (impossible_cycle(constraints_, groups)) return {};
    return enumerate_solutions(constraints_, rows_of(groups), drawing_, scope_, 1, most_boxes,
                               budget_);
  }

  static bool refutes(const Enumeration& listing) {
    return listing.is_complete && listing.solutions.empty();
  }

  // The groups, from those of the culprits outwards.
  [[nodiscard]] Indices groups_by_distance(Indices rows) const {
    std::vector<bool> is_seen(constraints_.rows().size());
    for (const Index row : rows) is_seen[row] = true;
    std::map<Index, Indices> left = groups_;
    Indices order;
    for (std::size_t next = 0; next < rows.size(); ++next) {
      const ConstraintSystem::Row& row = constraints_.rows()[rows[next]];
      if (left.erase(row.group) > 0) order.push_back(row.group);
      for (const Index i : row.variables) {
        for (const Index other : users_[i]) {
          if (!is_seen[other]) rows.push_back(other);
          is_seen[other] = true;
        }
      }
    }
    for (const auto& [group, unused] : left) order.push_back(group);
    return order;
  }

  // Drops ever shorter runs of groups, from the end, while `fails` holds of the rest.
  template <class Fails>
  Indices pared(Indices groups, Fails fails) {
    for (std::size_t run = (groups.size() + 1) / 2; run > 0; run /= 2) {
      for (std::size_t end = groups.size(); end > 0 && !budget_.poll();) {
        const std::size_t begin = end - std::min(run, end);
        Indices rest = joined({groups.begin(), groups.begin() + static_cast<std::ptrdiff_t>(begin)},
                              std::span(groups).subspan(end));
        if (fails(rest, run == 1)) groups = std::move(rest);
        end = begin;
      }
    }
    verdict_.is_complete = verdict_.is_complete && !budget_.is_stopped();
    std::ranges::sort(groups);
    return groups;
  }

  Indices suspect_among(const Indices& groups) {
    Indices near;
    for (std::size_t count = 4; near.size() < groups.size() && (near.empty() || assembles(near));
         count *= 2) {
      near.assign(groups.begin(),
                  groups.begin() + static_cast<std::ptrdiff_t>(std::min(count, groups.size())));
    }
    return pared(near, [&](const Indices& rest, bool /*is_last*/) { return !assembles(rest); });
  }

  // A sketch with many redundancies has many minimal sets, and some are far easier to refute than
  // others. So each round takes new ones, from other orders, and gives all of them more boxes.
  std::optional<Indices> refuted_suspect(Indices groups) {
    constexpr std::size_t kMostShuffled = 64;
    std::vector<Indices> suspects;
    std::minstd_rand random;
    for (const auto& [count, boxes] : {std::pair(1, 500U), {4, 2'000U}, {8, 20'000U}}) {
      // Once a conflict is proved, the user is not kept waiting for more.
      if (!verdict_.conflicts.empty() && boxes > kBoxesForASuspect) break;
      for (int k = 0; k < count && !budget_.poll(); ++k) {
        suspects.push_back(suspect_among(groups));
        for (std::size_t i = std::min(groups.size(), kMostShuffled); i > 1; --i)
          std::swap(groups[i - 1], groups[random() % i]);
      }
      sort_and_merge(suspects);
      std::ranges::stable_sort(suspects, {}, &Indices::size);
      suspects.resize(std::min<std::size_t>(suspects.size(), 4));
      for (auto suspect = suspects.begin(); suspect != suspects.end();) {
        const Enumeration listing = search(*suspect, boxes);
        if (refutes(listing)) return *suspect;
        suspect = listing.solutions.empty() ? suspect + 1 : suspects.erase(suspect);
      }
      // Most searches of the whole end at once.
      if (!search(all_groups(), boxes).solutions.empty()) break;
    }
    return std::nullopt;
  }

  // `groups` are refuted, and so is what is left of them.
  Indices minimal(const Indices& groups) {
    return pared(groups, [&](const Indices& rest, bool is_last) {
      try {
        if (assembles(rest)) return false;
        const Enumeration part = search(rest, kBoxesForASuspect);
        if (is_last && !part.is_complete && part.solutions.empty()) verdict_.is_complete = false;
        return refutes(part);
      } catch (const Interrupted&) {
        return false;  // The larger set is still a conflict.
      }
    });
  }

  std::optional<Indices> find_conflict(const Indices& failed_rows) {
    if (const std::optional<Indices> cycle = impossible_cycle(constraints_, all_groups()))
      return minimal(*cycle);
    const Indices all = groups_by_distance(failed_rows);
    if (std::optional<Indices> suspect = refuted_suspect(all)) return suspect;
    Enumeration listing = search(all, verdict_.conflicts.empty() ? kAnyBoxes : kBoxesForASuspect);
    if (refutes(listing)) return minimal(all);
    if (!listing.solutions.empty()) verdict_.solution = std::move(listing.solutions[0]);
    verdict_.is_complete = verdict_.is_complete && verdict_.solution.has_value();
    return std::nullopt;
  }

  const ConstraintSystem& constraints_;
  const Point& drawing_;
  const Scope& scope_;
  Budget& budget_;
  std::map<Index, Indices> groups_;  // The rows of each.
  Indices own_rows_;
  std::vector<Indices> users_;  // The rows of each unknown.
  Diagnosis verdict_;
};

}  // namespace

Diagnosis diagnose(const ConstraintSystem& constraints, const Point& drawing,
                   const Indices& failed_rows, const Scope& scope, Budget& budget) {
  return Judge(constraints, drawing, scope, budget).run(failed_rows);
}

}  // namespace rootbox::solver
