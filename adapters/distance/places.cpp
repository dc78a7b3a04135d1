#include "distance/places.hpp"

#include <algorithm>
#include <span>
#include <tuple>
#include <utility>

#include "spatial/clusters.hpp"

namespace rootbox::adapters {
namespace {

class PlaceJoiner {
 public:
  PlaceJoiner(std::array<const Model*, 2> models, double tolerance)
      : models_(models), tolerance_(tolerance) {}

  // Adds one pair for each cluster that has a witness. Adds none and returns false if stopped.
  template <class MustStop>
  bool join(std::span<Candidate> candidates, ClosestPairs& result, MustStop must_stop) const {
    return solver::for_each_cluster_in_space(
        candidates, [](const Candidate& c) { return c.extents[0] + c.extents[1]; },
        [&](const Candidate& one, const Candidate& other) {
          return are_one_place(one, other, solver::surely_touch);
        },
        [&](const Candidate& one, const Candidate& other) {
          return are_one_place(one, other, solver::may_touch);
        },
        [&](std::span<const Candidate> cluster) {
          if (std::ranges::none_of(cluster, &Candidate::is_witnessed)) return;
          result.all.push_back(representative_of(cluster));
          result.has_continuum = result.has_continuum || is_continuum(cluster, result.all.back());
        },
        must_stop,
        // A part without a witness may still show a continuum, or that a foot is on two elements.
        [known = result.has_continuum && models_[0] != nullptr](const Candidate& c) {
          return c.is_witnessed || !known;
        });
  }

 private:
  [[nodiscard]] const Element& element_of(const ClosestPair& pair, std::size_t i) const {
    return models_[i]->element(pair.places[i].element);
  }

  template <class Touch>
  [[nodiscard]] bool are_one_place(const Candidate& one, const Candidate& other,
                                   Touch touch) const {
    if (!meets(one.extents[0], other.extents[0]) || !meets(one.extents[1], other.extents[1]))
      return false;
    for (std::size_t i = models_[0] == nullptr ? 1 : 0; i < 2; ++i) {
      // An edge may stray from its faces by its tolerance.
      const double slack = element_of(one, i).tolerance + element_of(other, i).tolerance;
      if (!touch(one.neighbourhoods[i], other.neighbourhoods[i], slack)) return false;
    }
    return true;
  }

  // Whether two distant pairs of one distance are joined by a part that has no witness of its own,
  // as where two faces overlap only near their borders.
  [[nodiscard]] bool is_continuum(std::span<const Candidate> cluster,
                                  const ClosestPair& first) const {
    constexpr double kSameDistance = 0.01;  // As a share of the tolerance.
    // A minimum this much wider than usual is still isolated.
    constexpr double kFar = 64;
    const double far =
        kFar * solver::Incumbent(tolerance_).spread(first.distance + kFar * tolerance_);
    const auto is_distant = [&](const Candidate& c) {
      return c.is_witnessed &&
             std::abs(c.distance - first.distance) <= kSameDistance * tolerance_ &&
             std::max(length(c.places[0].point - first.places[0].point),
                      length(c.places[1].point - first.places[1].point)) > far;
    };
    return !std::ranges::all_of(cluster, &Candidate::is_witnessed) &&
           std::ranges::any_of(cluster, is_distant);
  }

  // The cluster's nearest pair. If edges or vertices hold the same pair, the one on the elements of
  // lowest dimension.
  [[nodiscard]] ClosestPair representative_of(std::span<const Candidate> cluster) const {
    // As a share of the tolerance: the precision to which the solver finds a distance.
    constexpr double kSameDistance = 0.25;
    const Candidate& nearest = *std::ranges::min_element(
        cluster, {}, [](const Candidate& c) { return std::pair(!c.is_witnessed, c.distance); });
    const auto rank = [&](const Candidate& c) {
      bool is_same_pair =
          c.is_witnessed && c.distance <= nearest.distance + kSameDistance * tolerance_;
      int dimensions = 0;
      for (std::size_t i = models_[0] == nullptr ? 1 : 0; i < 2; ++i) {
        const Element& element = element_of(c, i);
        is_same_pair = is_same_pair && length(c.places[i].point - nearest.places[i].point) <=
                                           std::max(tolerance_, element.tolerance);
        dimensions += static_cast<int>(element.geometry.dimension());
      }
      return std::tuple(!is_same_pair, dimensions, c.distance);
    };
    ClosestPair result =
        cluster.size() == 1 ? nearest : *std::ranges::min_element(cluster, {}, rank);
    for (const Candidate& c : cluster) {
      result.is_alone = result.is_alone && c.places[1].element == result.places[1].element;
      if (c.is_witnessed && result.normal == Vec3{}) result.normal = c.normal;
    }
    return result;
  }

  std::array<const Model*, 2> models_;  // The first is null for a bare point.
  double tolerance_;
};

}  // namespace

ClosestPairs join_into_places(std::vector<Candidate>& candidates,
                              std::array<const Model*, 2> models,
                              const solver::Incumbent& incumbent, solver::Budget& budget) {
  ClosestPairs result{
      {}, incumbent.lower(), incumbent.has_continuum(incumbent.upper()), incumbent.is_complete()};
  const PlaceJoiner joiner(models, incumbent.tolerance());
  // A candidate that is closer than the closest pair has been trimmed away, and must not join two
  // places.
  std::erase_if(candidates, [&](const Candidate& c) {
    return c.distance > incumbent.upper() + incumbent.tolerance() ||
           c.distance < incumbent.upper() - incumbent.tolerance();
  });
  result.is_complete =
      result.is_complete && joiner.join(candidates, result, [&] { return budget.poll(); });
  if (!result.is_complete) {
    // A search that gave up on a continuum leaves too many candidates to join, so only the best
    // are kept.
    std::ranges::stable_sort(
        candidates, {}, [](const Candidate& c) { return std::pair(!c.is_witnessed, c.distance); });
    candidates.resize(std::min(candidates.size(), solver::kFewToCluster));
    joiner.join(candidates, result, [] { return false; });
  }
  std::ranges::sort(result.all, {}, [](const ClosestPair& a) {
    return std::tuple(a.distance, a.places[0].element, a.places[1].element, a.places[0].parameters,
                      a.places[1].parameters);
  });
  return result;
}

}  // namespace rootbox::adapters
