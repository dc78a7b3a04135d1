#include "sketch/diagnosis/conflicts.hpp"

#include <algorithm>
#include <limits>
#include <map>
#include <random>
#include <utility>

#include "limits/interruption.hpp"
#include "sketch/continuation/local_solution.hpp"
#include "sketch/diagnosis/angle_cycles.hpp"
#include "sketch/relaxation/polar_search.hpp"

namespace rootbox::solver {
namespace {

// Limits a search that only improves a diagnosis: more boxes prove more sets minimal, but delay the
// answer.
constexpr std::uint64_t kBoxesPerCandidate = 2'000;
constexpr std::uint64_t kAnyBoxes = std::numeric_limits<std::uint64_t>::max();

// The effort of a polar search, as its nodes times its rows. The first is enough for nearly all
// that people draw. The second takes seconds, and is worth the wait before boxes are tried.
constexpr std::uint64_t kQuickEffort = 250'000;
constexpr std::uint64_t kLongEffort = 15'000'000;
constexpr std::uint64_t kEffortForMore = 20'000;  // Once one conflict is proved.
// That of a search which only improves a diagnosis, and once the set cannot be shown to be minimal.
constexpr std::uint64_t kEffortToImprove = 5'000;
constexpr std::uint64_t kEffortToShrink = 500;

// The nodes of a small system have a fixed cost, as if it had this many more rows.
std::uint64_t nodes_for(std::uint64_t effort, std::span<const Index> rows) {
  constexpr std::size_t kOverhead = 20;
  return effort / (rows.size() + kOverhead);
}

// The polar search decides most sketches, and names the groups that it needs. For the rest, a proof
// is costly and a failure of the local methods is cheap. So the local methods narrow the groups
// down to a candidate set, and the search of boxes has to refute only that set.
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

  Diagnosis run() && {
    try {
      const InterruptionScope watching(&budget_, kGrace);
      find_conflicts();
    } catch (const Interrupted&) {
      diagnosis_.is_complete = false;
    }
    if (!diagnosis_.conflicts.empty()) diagnosis_.solution.reset();
    return std::move(diagnosis_);
  }

 private:
  void find_conflicts() {
    while (const std::optional<Indices> conflict = find_conflict()) {
      diagnosis_.conflicts.push_back(*conflict);
      if (conflict->empty()) break;
      // Without a group that the drawing violates, the drawing itself often solves the rest.
      const auto violated = std::find_if(conflict->rbegin(), conflict->rend(), [&](Index group) {
        Point x = drawing_;
        return !PathTracker(system_, groups_.at(group), {}, x, budget_).holds();
      });
      groups_.erase(violated == conflict->rend() ? conflict->back() : *violated);
    }
  }

  [[nodiscard]] Indices all_groups() const {
    Indices all;
    for (const auto& [group, rows] : groups_) all.push_back(group);
    return all;
  }

  // The rows of these groups, and the entities' own rows that concern them: each equation without a
  // group that shares an unknown with them, and each inequality without a group on their unknowns
  // alone. Those that a proof has used are kept as well.
  [[nodiscard]] Indices rows_of(const Indices& groups) const {
    Indices rows;
    for (const Index group : groups) rows = joined(std::move(rows), groups_.at(group));
    if (groups.size() == groups_.size()) return joined(ungrouped_rows_, rows);
    Indices own = used_rows_;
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
    return solve_locally(system_, rows_of(groups), drawing_, Effort::search, budget_)
        .solution.has_value();
  }

  // The conflict in the verdict is a list of groups.
  Verdict decide(const Indices& groups, std::uint64_t effort) {
    const Indices rows = rows_of(groups);
    Verdict verdict =
        polar_search(system_, rows, drawing_, space_, nodes_for(effort, rows), budget_);
    if (!verdict.conflict) return verdict;
    Indices needed;
    used_rows_.clear();
    for (const Index row : *verdict.conflict) {
      const Index group = system_.rows()[row].group;
      group == kNoGroup ? used_rows_.push_back(row) : needed.push_back(group);
    }
    sort_and_merge(needed);
    return {std::nullopt, std::move(needed)};
  }

  // Reduces a set that the polar search has refuted, by trying to do without each group.
  Indices minimal_core(Indices groups) {
    constexpr std::size_t kMostSolvedLocally = 12;  // On more groups, a failure takes too long.
    is_polar_ = true;
    try {
      for (std::size_t needed = 0; needed < groups.size();) {
        Indices rest = groups;
        const auto tried = rest.end() - 1 - static_cast<std::ptrdiff_t>(needed);
        const Index group = *tried;
        rest.erase(tried);
        Verdict verdict =
            impossible_cycle(system_, rest)
                ? Verdict{{}, rest}
                : decide(rest, diagnosis_.is_complete ? kEffortToImprove : kEffortToShrink);
        if (verdict.conflict) {
          groups = std::move(*verdict.conflict);
          needed = static_cast<std::size_t>(groups.end() - std::ranges::upper_bound(groups, group));
          continue;
        }
        if (!verdict.solution && diagnosis_.is_complete &&
            (budget_.poll() || rest.size() > kMostSolvedLocally || !solves_locally(rest)))
          diagnosis_.is_complete = false;
        ++needed;
      }
    } catch (const Interrupted&) {
      diagnosis_.is_complete = false;  // The larger set is still a conflict.
    }
    return groups;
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

  // Tries the methods from the cheapest on, until one gives a solution or a conflict.
  std::optional<Indices> find_conflict() {
    if (const std::optional<Indices> cycle = impossible_cycle(system_, all_groups()))
      return minimal_core(*cycle);
    Indices failed_rows;
    for (const auto& [local_effort, effort] :
         {std::pair(Effort::polish, kQuickEffort), {Effort::search, kLongEffort}}) {
      LocalSolution local =
          solve_locally(system_, rows_of(all_groups()), drawing_, local_effort, budget_);
      // Once a conflict is proved, the user is not kept waiting for more.
      Verdict verdict =
          local.solution
              ? Verdict{std::move(local.solution)}
              : decide(all_groups(), diagnosis_.conflicts.empty() ? effort : kEffortForMore);
      if (verdict.conflict) return minimal_core(std::move(*verdict.conflict));
      diagnosis_.solution = std::move(verdict.solution);
      if (diagnosis_.solution) return std::nullopt;
      failed_rows = std::move(local.failed_rows);
      if (is_polar_) {
        diagnosis_.is_complete = false;
        return std::nullopt;
      }
    }
    used_rows_.clear();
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
  Indices used_rows_;                     // The rows without a group in the last proof.
  bool is_polar_ = false;                 // The polar search has proved a conflict.
  Diagnosis diagnosis_;
};

}  // namespace

Diagnosis diagnose(const ConstraintSystem& system, const Point& drawing, const SearchSpace& space,
                   Budget& budget) {
  return ConflictFinder(system, drawing, space, budget).run();
}

bool is_easily_solved(const ConstraintSystem& system, const SearchSpace& space, Budget& budget) {
  const Indices rows = system.all_rows();
  const Point drawing = system.drawing();
  const Verdict verdict =
      polar_search(system, rows, drawing, space, nodes_for(kEffortForMore, rows), budget);
  return verdict.solution ||
         (!verdict.conflict &&
          solve_locally(system, rows, drawing, Effort::search, budget).solution);
}

}  // namespace rootbox::solver
