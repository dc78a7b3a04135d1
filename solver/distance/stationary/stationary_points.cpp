#include "distance/stationary/stationary_points.hpp"

#include <algorithm>
#include <tuple>
#include <utility>

#include "distance/stationary/stationary_point_problem.hpp"
#include "search/branch_and_prune.hpp"
#include "spatial/clusters.hpp"

namespace rootbox::solver {
namespace {

// Each combination of patches first gets only enough cells for its isolated answers. A family that
// merely touches the combination's boundaries then has a witness from elsewhere.
constexpr std::size_t kBriefCellLimit = 500;
// A combination that needs more cells is given up, and the result is incomplete.
constexpr std::size_t kCellLimit = 400'000;

// Searches each combination of one patch from every list.
class CombinationSearch {
 public:
  CombinationSearch(Objective objective, std::span<const std::vector<OrientedPatch>> lists,
                    double tolerance, Budget& budget)
      : lists_(lists),
        tolerance_(tolerance),
        budget_(budget),
        objective_(objective),
        chain_(lists.size() == 2 ? Chain::Kind::pair : Chain::Kind::loop),
        normals_(lists.size()) {
    JetBounds bounds;
    for (std::size_t i = 0; i < lists.size() && objective == Objective::traps; ++i) {
      for (const OrientedPatch& oriented : lists[i]) {
        bounds.reset(*oriented.trimmed.patch);
        bounds.cut(whole_square(*oriented.trimmed.patch));
        normals_[i].push_back(normals_of(oriented, bounds));
      }
    }
  }

  StationaryPoints run() && {
    extend();
    for (Combination& combination : postponed_) {
      search_combination(combination, found_.is_complete ? kCellLimit : kBriefCellLimit);
      found_.is_complete = found_.is_complete && combination.cells.empty();
    }
    return std::move(found_);
  }

 private:
  struct Combination {
    std::vector<std::size_t> indices;  // One into each list.
    std::vector<ChainCell> cells;
  };

  void extend() {
    const std::size_t count = chosen_.size();
    if (count == lists_.size()) return start_combination();
    for (std::size_t k = 0; k < lists_[count].size() && !budget_.is_stopped(); ++k) {
      // A patch within this many errors of a point stands for a crease or an end of a formula, and
      // has no tangent.
      constexpr double kTinySize = 64;
      const Patch& patch = *lists_[count][k].trimmed.patch;
      if (patch.poles().size() > 1 && patch.size() < kTinySize * patch.point_error()) continue;
      chosen_.push_back(k);
      if (count < 2 || may_reflect_at(count - 2, count - 1, count)) extend();
      chosen_.pop_back();
    }
    found_.is_complete = found_.is_complete && !budget_.poll();
  }

  [[nodiscard]] bool may_reflect_at(std::size_t from, std::size_t at, std::size_t to) const {
    const auto box = [&](std::size_t i) { return lists_[i][chosen_[i]].trimmed.patch->bounds(); };
    return may_reflect(box(from), box(at), normals_[at][chosen_[at]], box(to));
  }

  void start_combination() {
    const std::size_t last = chosen_.size() - 1;
    if (objective_ == Objective::traps &&
        !(may_reflect_at(last, 0, 1) && may_reflect_at(last - 1, last, 0)))
      return;
    Combination combination{chosen_, std::vector<ChainCell>(1)};
    for (std::size_t i = 0; i <= last; ++i)
      combination.cells[0].squares[i] = whole_square(*lists_[i][chosen_[i]].trimmed.patch);
    search_combination(combination, kBriefCellLimit);
    if (!combination.cells.empty()) postponed_.push_back(std::move(combination));
  }

  void search_combination(Combination& combination, std::size_t limit) {
    std::vector<const OrientedPatch*> patches;
    std::vector<TrimmedPatch> trimmed;
    for (std::size_t i = 0; i < lists_.size(); ++i) {
      patches.push_back(&lists_[i][combination.indices[i]]);
      trimmed.push_back(patches[i]->trimmed);
    }
    chain_.reset(trimmed);
    const std::size_t known = found_.all.size();
    StationaryPointProblem problem(objective_, chain_, patches, tolerance_, limit, found_);
    search(problem, combination.cells, budget_);
    for (StationaryPoint& stationary : std::span(found_.all).subspan(known)) {
      for (std::size_t i = 0; i < lists_.size(); ++i)
        stationary.nodes[i].patch_index = combination.indices[i];
    }
  }

  std::span<const std::vector<OrientedPatch>> lists_;
  double tolerance_;
  Budget& budget_;
  Objective objective_;
  Chain chain_;  // A trap between two mirrors is a stationary pair, whose measure is far smoother.
  std::vector<std::vector<Box3>> normals_;
  std::vector<std::size_t> chosen_;
  std::vector<Combination> postponed_;
  StationaryPoints found_;
};

// Whether the extents meet node by node. A loop may start anywhere and run either way.
bool overlap(const StationaryPoint& a, const StationaryPoint& b, Objective objective) {
  const std::size_t count = a.nodes.size();
  for (std::size_t start = 0; start < (objective == Objective::traps ? count : 1); ++start) {
    for (const std::size_t stride : {std::size_t{1}, count - 1}) {
      std::size_t i = 0;
      while (i < count && meets(a.nodes[i].extent, b.nodes[(start + i * stride) % count].extent))
        ++i;
      if (i == count) return true;
    }
  }
  return false;
}

// The highest coordinates of the chain's points, which do not depend on where a loop starts.
Box3 corner_of(const StationaryPoint& stationary) {
  const auto higher = [](Interval a, Interval b) {
    return Interval(std::max(a.low, b.low), std::max(a.high, b.high));
  };
  Box3 top = stationary.nodes[0].extent;
  for (const ChainPoint& node : stationary.nodes)
    top = {higher(top.x, node.extent.x), higher(top.y, node.extent.y),
           higher(top.z, node.extent.z)};
  return top;
}

// A search that gave up on a family leaves too many parts of the family to join in any reasonable
// time. So one part stands for all that have its length.
void thin_out(std::vector<StationaryPoint>& points, double tolerance) {
  std::vector<StationaryPoint> families;
  const auto is_known = [&](const StationaryPoint& stationary) {
    return std::ranges::any_of(families, [&](const StationaryPoint& family) {
      return is_same_length(family.length, stationary.length, tolerance);
    });
  };
  for (const StationaryPoint& stationary : points) {
    if (stationary.is_family() && stationary.is_witnessed && !is_known(stationary))
      families.push_back(stationary);
  }
  std::size_t parts = 0;
  std::erase_if(points, [&](const StationaryPoint& stationary) {
    return stationary.kind != StationaryPoint::Kind::isolated &&
           (is_known(stationary) || ++parts > kFewToCluster);
  });
  points.insert(points.end(), families.begin(), families.end());
}

}  // namespace

StationaryPoints find_stationary_points(Objective objective,
                                        std::span<const std::vector<OrientedPatch>> lists,
                                        double tolerance, Budget& budget) {
  StationaryPoints found = CombinationSearch(objective, lists, tolerance, budget).run();
  StationaryPoints result;
  const auto join = [&](auto must_stop) {
    return for_each_cluster_in_space(
        std::span(found.all), corner_of, [](const auto&, const auto&) { return false; },
        [&](const StationaryPoint& a, const StationaryPoint& b) {
          // An unresolved cell in which no zero was found has only the length at its middle. Next
          // to a contact, such a cell counts as part of the contact.
          const auto absorbs = [&](const StationaryPoint& contact,
                                   const StationaryPoint& unresolved) {
            return contact.is_witnessed && contact.length <= tolerance &&
                   !unresolved.is_witnessed && !unresolved.is_family();
          };
          return (absorbs(a, b) || absorbs(b, a) ||
                  is_same_length(a.length, b.length, tolerance)) &&
                 overlap(a, b, objective);
        },
        [&](std::span<const StationaryPoint> cluster) {
          const StationaryPoint& best =
              *std::ranges::min_element(cluster, {}, [](const StationaryPoint& s) {
                return std::tuple(!s.is_witnessed, !s.is_family(),
                                  s.curvature == Curvature::degenerate);
              });
          if (best.is_witnessed) result.all.push_back(best);
          // A part of a family without a witness is either trimmed away, or belongs to a family
          // that has a witness elsewhere.
          result.is_complete = result.is_complete && (best.is_witnessed || best.is_family());
        },
        must_stop);
  };
  if (!found.is_complete || !join([&] { return budget.poll(); })) {
    thin_out(found.all, tolerance);
    join([] { return false; });
    result.is_complete = false;
  }
  // A ray between two mirrors runs along its one leg twice.
  for (StationaryPoint& stationary : result.all)
    stationary.length *= objective == Objective::traps && lists.size() == 2 ? 2 : 1;
  std::ranges::stable_sort(result.all, {}, &StationaryPoint::length);
  return result;
}

}  // namespace rootbox::solver
