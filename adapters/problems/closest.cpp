#include "problems/closest.hpp"

#include <algorithm>
#include <utility>

#include "distance/nearest.hpp"
#include "interval/floating_point_scope.hpp"
#include "problems/solids.hpp"
#include "rootbox/error.hpp"
#include "search/clusters.hpp"

namespace rootbox::adapters {
namespace {

struct Candidate {
  Place place;
  solver::Hollow hollow;
};

class Projection {
 public:
  Projection(const Model& point, const Model& model, const Options& options)
      : point_(point),
        model_(model),
        target_(middle(point.elements()[0].form.bounds())),
        tolerance_(options.tolerance.value_or(kDefaultTolerance)),
        budget_(options),
        finder_(target_, tolerance_, budget_) {}

  Distance run() && {
    model_.find_pieces_near(
        target_, [&] { return finder_.reach(); },
        [&](std::size_t element, const Piece& piece) { search(element, piece); });

    Distance result;
    std::erase_if(candidates_,
                  [&](const Candidate& c) { return c.hollow.distance > finder_.reach(); });
    // The distance stays within the tolerance of its minimum for about this far round a foot.
    const double spread = 2 * std::sqrt(tolerance_ * finder_.reach());
    for (Candidate& candidate : candidates_) {
      solver::Hollow& hollow = candidate.hollow;
      result.continuum =
          result.continuum || (hollow.spans_patch && length(widths(hollow.extent)) > 4 * spread);
      hollow.extent = widened(hollow.extent, spread);
    }
    std::vector<Candidate> places;
    solver::for_each_cluster(
        std::span(candidates_), [](const Candidate& c) { return c.hollow.extent.x; },
        [](const Candidate& one, const Candidate& other) {
          return one.hollow.extent.y.meets(other.hollow.extent.y) &&
                 one.hollow.extent.z.meets(other.hollow.extent.z);
        },
        [&](std::span<const Candidate> cluster) { places.push_back(spokesman_of(cluster)); });
    std::ranges::stable_sort(places, {}, [](const Candidate& c) { return c.hollow.distance; });
    for (const Candidate& candidate : places) {
      result.pairs.push_back({point_.location({0, {}, target_}), model_.location(candidate.place)});
    }
    const State state =
        model_.has_solids() ? state_of(model_, target_, tolerance_, budget_) : State::outside;
    result.inside = state == State::inside;
    result.complete = finder_.is_complete() && state != State::unknown;
    result.distance = places.empty() ? solver::kInfinity : places[0].hollow.distance;
    const double target_error = farthest(point_.elements()[0].form.bounds() - box_of(target_));
    result.lower_bound = std::max(0.0, (Interval(finder_.lower_bound()) - target_error).low);
    result.stats = budget_.stats();
    return result;
  }

 private:
  void search(std::size_t element, const Piece& piece) {
    const auto locate = [&](const solver::Square& part) {
      return model_.locate(element, piece.spans[0].over(part[0]), piece.spans[1].over(part[1]));
    };
    for (const solver::Hollow& hollow : finder_.search(piece.patch, std::cref(locate))) {
      if (hollow.distance > finder_.reach()) continue;
      const std::array parameters{piece.spans[0].at(hollow.at[0]), piece.spans[1].at(hollow.at[1])};
      candidates_.push_back({{element, parameters, hollow.point}, hollow});
    }
  }

  // The nearest, or the edge or vertex that holds it.
  [[nodiscard]] Candidate spokesman_of(std::span<const Candidate> cluster) const {
    const Candidate nearest =
        std::ranges::min(cluster, {}, [](const Candidate& c) { return c.hollow.distance; });
    return std::ranges::min(cluster, {}, [&](const Candidate& c) {
      const Element& element = model_.elements()[c.place.element];
      const bool holds_it =
          length(c.place.point - nearest.place.point) <= std::max(tolerance_, element.tolerance);
      return std::tuple(!holds_it, element.form.dimension(), c.hollow.distance);
    });
  }

  const Model& point_;
  const Model& model_;
  Vec3 target_;
  double tolerance_;
  solver::Budget budget_;
  solver::NearestFinder finder_;
  std::vector<Candidate> candidates_;
};

}  // namespace

Distance closest(const Model& a, const Model& b, const Options& options) {
  const solver::FloatingPointScope scope;
  solver::validate(options);
  require_one_space(a, b);
  if (a.elements().empty() || b.elements().empty()) throw Error("an operand is empty");
  if (a.is_point()) return Projection(a, b, options).run();
  if (!b.is_point())
    throw Error(
        "a distance between two curves, surfaces or shapes is not supported: one operand must be a "
        "point");
  Distance result = Projection(b, a, options).run();
  for (LocationPair& pair : result.pairs) std::swap(pair.a, pair.b);
  return result;
}

}  // namespace rootbox::adapters
