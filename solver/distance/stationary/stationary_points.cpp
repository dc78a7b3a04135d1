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
constexpr std::size_t kLittlePatience = 500;
constexpr std::size_t kPatience = 400'000;

// Searches each choice of one facet from every list.
class Chooser {
 public:
  Chooser(Quest quest, std::span<const std::vector<Facet>> lists, double tolerance, Budget& budget)
      : lists_(lists),
        tolerance_(tolerance),
        budget_(budget),
        quest_(quest),
        chain_(lists.size() == 2 ? Chain::Kind::pair : Chain::Kind::loop),
        normals_(lists.size()) {
    JetBounds bounds;
    for (std::size_t i = 0; i < lists.size() && quest == Quest::traps; ++i) {
      for (const Facet& facet : lists[i]) {
        bounds.reset(*facet.site.patch);
        bounds.cut(whole_square(*facet.site.patch));
        normals_[i].push_back(normals_of(facet, bounds));
      }
    }
  }

  Stations run() && {
    extend();
    for (Choice& choice : postponed_) {
      search_choice(choice, found_.is_complete ? kPatience : kLittlePatience);
      found_.is_complete = found_.is_complete && choice.cells.empty();
    }
    return std::move(found_);
  }

 private:
  struct Choice {
    std::vector<std::size_t> facets;
    std::vector<StationCell> cells;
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
    if (quest_ == Quest::traps &&
        !(may_reflect_at(last, 0, 1) && may_reflect_at(last - 1, last, 0)))
      return;
    Choice choice{chosen_, std::vector<StationCell>(1)};
    for (std::size_t i = 0; i <= last; ++i)
      choice.cells[0].squares[i] = whole_square(*lists_[i][chosen_[i]].site.patch);
    search_choice(choice, kLittlePatience);
    if (!choice.cells.empty()) postponed_.push_back(std::move(choice));
  }

  void search_choice(Choice& choice, std::size_t patience) {
    std::vector<const Facet*> facets;
    std::vector<Site> sites;
    for (std::size_t i = 0; i < lists_.size(); ++i) {
      facets.push_back(&lists_[i][choice.facets[i]]);
      sites.push_back(facets[i]->site);
    }
    chain_.reset(sites);
    const std::size_t known = found_.all.size();
    StationProblem problem(quest_, chain_, facets, tolerance_, patience, found_);
    search(problem, choice.cells, budget_);
    for (Station& station : std::span(found_.all).subspan(known)) {
      for (std::size_t i = 0; i < lists_.size(); ++i) station.stops[i].facet = choice.facets[i];
    }
  }

  std::span<const std::vector<Facet>> lists_;
  double tolerance_;
  Budget& budget_;
  Quest quest_;
  Chain chain_;  // A trap between two mirrors is a stationary pair, whose measure is far smoother.
  std::vector<std::vector<Box3>> normals_;
  std::vector<std::size_t> chosen_;
  std::vector<Choice> postponed_;
  Stations found_;
};

bool overlap(const Station& a, const Station& b, Quest quest) {
  const std::size_t count = a.stops.size();
  for (std::size_t start = 0; start < (quest == Quest::traps ? count : 1); ++start) {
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
Box3 corner_of(const Station& station) {
  const auto higher = [](Interval a, Interval b) {
    return Interval(std::max(a.low, b.low), std::max(a.high, b.high));
  };
  Box3 top = station.stops[0].extent;
  for (const Stop& stop : station.stops)
    top = {higher(top.x, stop.extent.x), higher(top.y, stop.extent.y),
           higher(top.z, stop.extent.z)};
  return top;
}

// A search that gave up on a family leaves parts of it that are not joined up, and more of them
// than could be in any time. One stands for all that have its length.
void thin_out(std::vector<Station>& stations, double tolerance) {
  std::vector<Station> families;
  const auto is_known = [&](const Station& station) {
    return std::ranges::any_of(families, [&](const Station& family) {
      return is_same_length(family.length, station.length, tolerance);
    });
  };
  for (const Station& station : stations) {
    if (station.is_family && station.is_witnessed && !is_known(station))
      families.push_back(station);
  }
  std::size_t parts = 0;
  std::erase_if(stations, [&](const Station& station) {
    return !station.is_alone && (is_known(station) || ++parts > kFewToCluster);
  });
  stations.insert(stations.end(), families.begin(), families.end());
}

}  // namespace

Stations find_stations(Quest quest, std::span<const std::vector<Facet>> lists, double tolerance,
                       Budget& budget) {
  Stations found = Chooser(quest, lists, tolerance, budget).run();
  Stations result;
  const auto join = [&](auto must_stop) {
    return for_each_cluster_in_space(
        std::span(found.all), corner_of,
        [&](const Station& a, const Station& b) {
          // A speck in which no zero was found has only the length at its middle. Next to a contact
          // it counts as part of that.
          const auto absorbs = [&](const Station& contact, const Station& speck) {
            return contact.is_witnessed && contact.length <= tolerance && !speck.is_witnessed &&
                   !speck.is_family;
          };
          return (absorbs(a, b) || absorbs(b, a) ||
                  is_same_length(a.length, b.length, tolerance)) &&
                 overlap(a, b, quest);
        },
        [&](std::span<const Station> cluster) {
          const Station& best = *std::ranges::min_element(cluster, {}, [](const Station& s) {
            return std::tuple(!s.is_witnessed, !s.is_family, s.curvature == Curvature::degenerate);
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
  for (Station& station : result.all)
    station.length *= quest == Quest::traps && lists.size() == 2 ? 2 : 1;
  std::ranges::stable_sort(result.all, {}, &Station::length);
  return result;
}

}  // namespace rootbox::solver
