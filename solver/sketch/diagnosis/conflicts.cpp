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

// Limits a search that only improves a diagnosis: more boxes prove more sets minimal, but delay the
// answer.
constexpr std::uint64_t kBoxesPerCandidate = 2'000;
constexpr std::uint64_t kAnyBoxes = std::numeric_limits<std::uint64_t>::max();

// A proof is costly, and a failure of the local methods is cheap. So the local methods narrow the
// groups down to a candidate set, and the global search has to refute only that set.
class ConflictFinder {
 public:
  ConflictFinder(const ConstraintSystem& system, const Point& drawing, const SearchSpace& space,
                 Budget& budget)
      : system_(system),
        drawing_(drawing),
        space_(space),
        budget_(budget),
        rows_of_unknown_(drawing.size()) {
    for (const Index row : system.all_rows()) {
      const Index group = system.rows()[row].group;
      (group == kNoGroup ? ungrouped_rows_ : groups_[group]).push_back(row);
      for (const Index i : system.unknowns_of(std::array{row})) rows_of_unknown_[i].push_back(row);
    }
  }

  Diagnosis run(Indices failed_rows) && {
    try {
      const InterruptionScope watching(&budget_, kGrace);
      find_conflicts(std::move(failed_rows));
    } catch (const Interrupted&) {
      diagnosis_.is_complete = false;
    }
    if (!diagnosis_.conflicts.empty()) diagnosis_.solution.reset();
    return std::move(diagnosis_);
  }

 private:
  void find_conflicts(Indices failed_rows) {
    for (;;) {
      const std::optional<Indices> conflict = find_conflict(failed_rows);
      if (!conflict) break;
      diagnosis_.conflicts.push_back(*conflict);
      if (conflict->empty()) break;
      groups_.erase(conflict->back());
      LocalSolution rest =
          solve_locally(system_, rows_of(all_groups()), drawing_, nullptr, budget_);
      if (rest.solution) break;
      failed_rows = std::move(rest.failed_rows);
    }
  }

  [[nodiscard]] Indices all_groups() const {
    Indices all;
    for (const auto& [group, rows] : groups_) all.push_back(group);
    return all;
  }

  // The rows of these groups, and the entities' own rows that concern them: each equation without a
  // group that shares an unknown with them, and each inequality without a group on their unknowns
  // alone.
  [[nodiscard]] Indices rows_of(const Indices& groups) const {
    Indices rows;
    for (const Index group : groups) rows = joined(std::move(rows), groups_.at(group));
    if (groups.size() == groups_.size()) return joined(ungrouped_rows_, rows);
    Indices own;
    for (const Index i : system_.unknowns_of(rows)) {
      std::ranges::copy_if(rows_of_unknown_[i], std::back_inserter(own), [&](Index row) {
        return system_.rows()[row].group == kNoGroup && system_.rows()[row].is_equation();
      });
    }
    const Indices unknowns = system_.unknowns_of(joined(own, rows));
    for (const Index i : unknowns) {
      std::ranges::copy_if(rows_of_unknown_[i], std::back_inserter(own), [&](Index row) {
        return system_.rows()[row].group == kNoGroup &&
               std::ranges::includes(unknowns, system_.unknowns_of(std::array{row}));
      });
    }
    sort_and_merge(own);
    return joined(own, rows);
  }

  bool solves_locally(const Indices& groups) {
    return solve_locally(system_, rows_of(groups), drawing_, nullptr, budget_).solution.has_value();
  }

  Enumeration search(Indices groups, std::uint64_t most_boxes) {
    std::ranges::sort(groups);
    if (impossible_cycle(system_, groups)) return {};
    return enumerate_solutions(system_, rows_of(groups), drawing_, space_, 1, most_boxes, budget_);
  }

  static bool refutes(const Enumeration& enumeration) {
    return enumeration.is_complete && enumeration.solutions.empty();
  }

  // All groups, in breadth-first order from these rows.
  [[nodiscard]] Indices groups_by_distance(Indices rows) const {
    std::vector<bool> is_seen(system_.rows().size());
    for (const Index row : rows) is_seen[row] = true;
    std::map<Index, Indices> left = groups_;
    Indices order;
    for (std::size_t next = 0; next < rows.size(); ++next) {
      const ConstraintSystem::Row& row = system_.rows()[rows[next]];
      if (left.erase(row.group) > 0) order.push_back(row.group);
      for (const Index i : row.variables) {
        for (const Index other : rows_of_unknown_[i]) {
          if (!is_seen[other]) rows.push_back(other);
          is_seen[other] = true;
        }
      }
    }
    for (const auto& [group, unused] : left) order.push_back(group);
    return order;
  }

  // A deletion filter: drops ever shorter ranges of groups, from the end, as long as `fails` holds
  // for the rest.
  template <class Fails>
  Indices filtered(Indices groups, Fails fails) {
    for (std::size_t length = (groups.size() + 1) / 2; length > 0; length /= 2) {
      for (std::size_t end = groups.size(); end > 0 && !budget_.poll();) {
        const std::size_t begin = end - std::min(length, end);
        Indices rest = joined({groups.begin(), groups.begin() + static_cast<std::ptrdiff_t>(begin)},
                              std::span(groups).subspan(end));
        if (fails(rest, length == 1)) groups = std::move(rest);
        end = begin;
      }
    }
    diagnosis_.is_complete = diagnosis_.is_complete && !budget_.is_stopped();
    std::ranges::sort(groups);
    return groups;
  }

  // A small set of groups on which the local methods fail: a prefix is doubled until they fail, and
  // then filtered.
  Indices candidate_among(const Indices& groups) {
    constexpr std::size_t kFirstPrefix = 4;  // Most conflicts are small.
    Indices near;
    for (std::size_t count = kFirstPrefix;
         near.size() < groups.size() && (near.empty() || solves_locally(near)); count *= 2) {
      near.assign(groups.begin(),
                  groups.begin() + static_cast<std::ptrdiff_t>(std::min(count, groups.size())));
    }
    return filtered(near,
                    [&](const Indices& rest, bool /*is_last*/) { return !solves_locally(rest); });
  }

  // A sketch with many redundancies has many minimal sets, and some are far easier to refute than
  // others. So each round draws new candidates from shuffled orders, and gives all candidates more
  // boxes.
  std::optional<Indices> refuted_candidate(Indices groups) {
    // For each round, the new candidates and the boxes for each. Easy conflicts end in the first,
    // cheap round.
    constexpr std::array kRounds{std::pair(1, 500U), std::pair(4, 2'000U), std::pair(8, 20'000U)};
    constexpr std::size_t kMostShuffled = 64;  // Keeps the candidates near the failed rows.
    constexpr std::size_t kMostKept = 4;  // Only the smallest, which tend to be cheapest to refute.
    std::vector<Indices> candidates;
    std::minstd_rand random;
    for (const auto& [count, boxes] : kRounds) {
      // Once a conflict is proved, the user is not kept waiting for more.
      if (!diagnosis_.conflicts.empty() && boxes > kBoxesPerCandidate) break;
      for (int k = 0; k < count && !budget_.poll(); ++k) {
        candidates.push_back(candidate_among(groups));
        for (std::size_t i = std::min(groups.size(), kMostShuffled); i > 1; --i)
          std::swap(groups[i - 1], groups[random() % i]);
      }
      sort_and_merge(candidates);
      std::ranges::stable_sort(candidates, {}, &Indices::size);
      candidates.resize(std::min<std::size_t>(candidates.size(), kMostKept));
      for (auto candidate = candidates.begin(); candidate != candidates.end();) {
        const Enumeration enumeration = search(*candidate, boxes);
        if (refutes(enumeration)) return *candidate;
        candidate = enumeration.solutions.empty() ? candidate + 1 : candidates.erase(candidate);
      }
      // If the whole system has a solution, its search usually finds one at once.
      if (!search(all_groups(), boxes).solutions.empty()) break;
    }
    return std::nullopt;
  }

  // Reduces a refuted set of groups to a minimal one that is still refuted.
  Indices minimal(const Indices& groups) {
    return filtered(groups, [&](const Indices& rest, bool is_last) {
      try {
        if (solves_locally(rest)) return false;
        const Enumeration enumeration = search(rest, kBoxesPerCandidate);
        if (is_last && !enumeration.is_complete && enumeration.solutions.empty())
          diagnosis_.is_complete = false;
        return refutes(enumeration);
      } catch (const Interrupted&) {
        return false;  // The larger set is still a conflict.
      }
    });
  }

  std::optional<Indices> find_conflict(const Indices& failed_rows) {
    if (const std::optional<Indices> cycle = impossible_cycle(system_, all_groups()))
      return minimal(*cycle);
    const Indices all = groups_by_distance(failed_rows);
    if (std::optional<Indices> candidate = refuted_candidate(all)) return candidate;
    Enumeration enumeration =
        search(all, diagnosis_.conflicts.empty() ? kAnyBoxes : kBoxesPerCandidate);
    if (refutes(enumeration)) return minimal(all);
    if (!enumeration.solutions.empty()) diagnosis_.solution = std::move(enumeration.solutions[0]);
    diagnosis_.is_complete = diagnosis_.is_complete && diagnosis_.solution.has_value();
    return std::nullopt;
  }

  const ConstraintSystem& system_;
  const Point& drawing_;
  const SearchSpace& space_;
  Budget& budget_;
  std::map<Index, Indices> groups_;       // The rows of each group.
  Indices ungrouped_rows_;                // The rows without a group.
  std::vector<Indices> rows_of_unknown_;  // The rows in which each unknown occurs.
  Diagnosis diagnosis_;
};

}  // namespace

Diagnosis diagnose(const ConstraintSystem& system, const Point& drawing, const Indices& failed_rows,
                   const SearchSpace& space, Budget& budget) {
  return ConflictFinder(system, drawing, space, budget).run(failed_rows);
}

}  // namespace rootbox::solver
