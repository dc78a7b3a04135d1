#include "distance/stationary/stationary_points.hpp"

#include <algorithm>
#include <tuple>
#include <utility>

#include "distance/stationary/stationary_point_problem.hpp"
#include "search/branch_and_prune.hpp"
#include "spatial/clusters.hpp"

namespace rootbox::solver {
namespace {

// Each choice first gets only enough cells for its plain answers. A family that merely touches its
// rims then has a witness from elsewhere.
constexpr std::size_t kBriefCellLimit = 500;
constexpr std::size_t kCellLimit = 400'000;

// Searches each choice of one facet from every list.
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
      for (const OrientedPatch& facet : lists[i]) {
        bounds.reset(*facet.site.patch);
        bounds.cut(whole_square(*facet.site.patch));
        normals_[i].push_back(normals_of(facet, bounds));
      }
    }
  }

  StationaryPoints run() && {
    extend();
    for (Combination& choice : postponed_) {
      search_choice(choice, found_.is_complete ? kCellLimit : kBriefCellLimit);
      found_.is_complete = found_.is_complete && choice.cells.empty();
    }
    return std::move(found_);
  }

 private:
  struct Combination {
    std::vector<std::size_t> facets;
    std::vector<ChainCell> cells;
  };

  void extend() {
    const std::size_t count = chosen_.size();
    if (count == lists_.size()) return start_choice();
    for (std::size_t k = 0; k < lists_[count].size() && !budget_.is_stopped(); ++k) {
      // Such a speck stands for a crease or an end of a formula, and has no tangent.
      const Patch& patch = *lists_[count][k].site.patch;
      if (patch.poles().size() > 1 && patch.size() < 64 * patch.point_error()) continue;
      chosen_.push_back(k);
      if (count < 2 || may_reflect_at(count - 2, count - 1, count)) extend();
      chosen_.pop_back();
    }
    found_.is_complete = found_.is_complete && !budget_.poll();
  }

  [[nodiscard]] bool may_reflect_at(std::size_t from, std::size_t at, std::size_t to) const {
    const auto box = [&](std::size_t i) { return lists_[i][chosen_[i]].site.patch->bounds(); };
    return may_reflect(box(from), box(at), normals_[at][chosen_[at]], box(to));
  }

  void start_choice() {
    const std::size_t last = chosen_.size() - 1;
    if (objective_ == Objective::traps &&
        !(may_reflect_at(last, 0, 1) && may_reflect_at(last - 1, last, 0)))
      return;
    Combination choice{chosen_, std::vector<ChainCell>(1)};
    for (std::size_t i = 0; i <= last; ++i)
      choice.cells[0].squares[i] = whole_square(*lists_[i][chosen_[i]].site.patch);
    search_choice(choice, kBriefCellLimit);
    if (!choice.cells.empty()) postponed_.push_back(std::move(choice));
  }

  void search_choice(Combination& choice, std::size_t limit) {
    std::vector<const OrientedPatch*> facets;
    std::vector<TrimmedPatch> sites;
    for (std::size_t i = 0; i < lists_.size(); ++i) {
      facets.push_back(&lists_[i][choice.facets[i]]);
      sites.push_back(facets[i]->site);
    }
    chain_.reset(sites);
    const std::size_t known = found_.all.size();
    StationaryPointProblem problem(objective_, chain_, facets, tolerance_, limit, found_);
    search(problem, choice.cells, budget_);
    for (StationaryPoint& stationary : std::span(found_.all).subspan(known)) {
      for (std::size_t i = 0; i < lists_.size(); ++i) stationary.stops[i].facet = choice.facets[i];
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

bool overlap(const StationaryPoint& a, const StationaryPoint& b, Objective objective) {
  const std::size_t count = a.stops.size();
  for (std::size_t start = 0; start < (objective == Objective::traps ? count : 1); ++start) {
    for (const std::size_t stride : {std::size_t{1}, count - 1}) {
      std::size_t i = 0;
      while (i < count && meets(a.stops[i].extent, b.stops[(start + i * stride) % count].extent))
        ++i;
      if (i == count) return true;
    }
  }
  return false;
}

// The highest coordinates of the stops, which do not depend on the start.
Box3 corner_of(const StationaryPoint& stationary) {
  const auto higher = [](Interval a, Interval b) {
    return Interval(std::max(a.low, b.low), std::max(a.high, b.high));
  };
  Box3 top = stationary.stops[0].extent;
  for (const ChainPoint& stop : stationary.stops)
    top = {higher(top.x, stop.extent.x), higher(top.y, stop.extent.y),
           higher(top.z, stop.extent.z)};
  return top;
}

// A search that gave up on a family leaves parts of it that are not joined up, and more of them
// than could be in any time. One stands for all that have its length.
void thin_out(std::vector<StationaryPoint>& points, double tolerance) {
  std::vector<StationaryPoint> families;
  const auto is_known = [&](const StationaryPoint& stationary) {
    return std::ranges::any_of(families, [&](const StationaryPoint& family) {
      return is_same_length(family.length, stationary.length, tolerance);
    });
  };
  for (const StationaryPoint& stationary : points) {
    if (stationary.is_family && stationary.is_witnessed && !is_known(stationary))
      families.push_back(stationary);
  }
  std::size_t parts = 0;
  std::erase_if(points, [&](const StationaryPoint& stationary) {
    return !stationary.is_alone && (is_known(stationary) || ++parts > kFewToCluster);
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
        std::span(found.all), corner_of,
        [&](const StationaryPoint& a, const StationaryPoint& b) {
          // A speck in which no zero was found has only the length at its middle. Next to a contact
          // it counts as part of that.
          const auto absorbs = [&](const StationaryPoint& contact,
                                   const StationaryPoint& unresolved) {
            return contact.is_witnessed && contact.length <= tolerance &&
                   !unresolved.is_witnessed && !unresolved.is_family;
          };
          return (absorbs(a, b) || absorbs(b, a) ||
                  is_same_length(a.length, b.length, tolerance)) &&
                 overlap(a, b, objective);
        },
        [&](std::span<const StationaryPoint> cluster) {
          const StationaryPoint& best =
              *std::ranges::min_element(cluster, {}, [](const StationaryPoint& s) {
                return std::tuple(!s.is_witnessed, !s.is_family,
                                  s.curvature == Curvature::degenerate);
              });
          if (best.is_witnessed) result.all.push_back(best);
          // A part of a family that has no witness is trimmed away, or else belongs to one that
          // has.
          result.is_complete = result.is_complete && (best.is_witnessed || best.is_family);
        },
        must_stop);
  };
  if (!found.is_complete || !join([&] { return budget.poll(); })) {
    thin_out(found.all, tolerance);
    join([] { return false; });
    result.is_complete = false;
  }
  for (StationaryPoint& stationary : result.all)
    stationary.length *= objective == Objective::traps && lists.size() == 2 ? 2 : 1;
  std::ranges::stable_sort(result.all, {}, &StationaryPoint::length);
  return result;
}

}  // namespace rootbox::solver
