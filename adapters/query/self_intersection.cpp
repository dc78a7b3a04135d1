// Each curve is cut into parts that cannot meet themselves, and each part is intersected with all
// later ones. A contact that reaches the joint of its two parts is no self-intersection, and is
// dropped.
#include "query/self_intersection.hpp"

#include <algorithm>
#include <map>

#include "bezier/monotone.hpp"
#include "intersection/curve_result.hpp"
#include "interval/floating_point_scope.hpp"
#include "rootbox/error.hpp"

namespace rootbox::adapters {
namespace {

class SelfSearch {
 public:
  SelfSearch(const Model& model, const Options& options)
      : model_(model),
        tolerance_(options.tolerance.value_or(kDefaultTolerance)),
        budget_(options) {}

  Intersection run() && {
    std::vector<CurveResult> answers(model_.element_count());
    for (std::size_t source = 0; source < answers.size(); ++source) {
      if (model_.element(source).geometry.dimension() == Dimension::curve)
        answers[source] = solve(query(source));
    }
    Intersection result = assemble(query(0), answers, false);
    result.stats = budget_.stats();
    return result;
  }

 private:
  [[nodiscard]] CurveQuery query(std::size_t source) const {
    return {model_, source, model_, tolerance_};
  }

  CurveResult solve(const CurveQuery& query) {
    ElementHits found = find_hits_on(query, budget_, [&](std::size_t element) {
      return element > query.source &&
             model_.element(element).geometry.dimension() == Dimension::curve;
    });
    ElementHits own = find_hits_among(query, parts_of(query), budget_);
    found.element_hits.insert(found.element_hits.end(), own.element_hits.begin(),
                              own.element_hits.end());
    found.undecided.insert(found.undecided.end(), own.undecided.begin(), own.undecided.end());
    found.unsearched.insert(found.unsearched.end(), own.unsearched.begin(), own.unsearched.end());

    Contacts gathered = gather_contacts(query, std::move(found), budget_, Seams::apart);
    std::erase_if(gathered.contacts,
                  [&](const Contact& contact) { return is_joint(query, contact); });
    // The two sides of a cusp drift apart, and are no overlap. A curve that retraces itself keeps
    // its gap below a small share of the tolerance.
    constexpr double kRetracedGapsPerTolerance = 100;
    std::erase_if(gathered.overlaps, [&](const OverlapRange& overlap) {
      const Interval on_b = hull(overlap.from.patch_hit.reach[1], overlap.to.patch_hit.reach[1]);
      const auto joins_at = [&](const ElementHit& end) {
        return is_joint(query, {end, overlap.reach(), on_b, {}});
      };
      const bool drifts = std::max(overlap.from.patch_hit.gap, overlap.to.patch_hit.gap) >
                          query.tolerance() / kRetracedGapsPerTolerance;
      return drifts && (joins_at(overlap.from) || joins_at(overlap.to));
    });
    CurveResult answer;
    answer.undecided = std::move(gathered.undecided);
    for (const Contact& contact : gathered.contacts) add_once(query, contact, answer);
    answer.overlaps = place_overlaps(query, gathered, budget_, answer.hits, answer.undecided);
    return answer;
  }

  // The curve's monotone parts. A line, a parabola or a hyperbola cannot meet itself, and needs
  // none.
  [[nodiscard]] std::vector<Piece> parts_of(const CurveQuery& query) const {
    const ParametricGeometry& geometry = query.curve().geometry;
    if (geometry.curve()->open_conic() != nullptr) return {};
    std::vector<Piece> parts;
    const std::vector<Piece> near_vertex =
        model_.is_endless(query.source)
            ? geometry.pieces(
                  {intersection(geometry.ranges()[0], geometry.curve()->looping_range())})
            : std::vector<Piece>();
    for (const Piece& piece :
         model_.is_endless(query.source) ? near_vertex : model_.pieces(query.source)) {
      for (const Interval range : monotone_parts(piece.patch, query.tolerance()))
        parts.push_back(piece.part({range, Interval(0, 1)}));
    }
    return parts;
  }

  // A cusp, a corner or a closing point: the two parameters meet, or both are at ends.
  [[nodiscard]] bool is_joint(const CurveQuery& query, const Contact& contact) const {
    const Element& one = query.curve();
    const Element& other = model_.element(contact.best.element);
    if (&one == &other && contact.reach.meets(contact.reach_on_b)) return true;
    const auto is_at_end = [](const Element& edge, Interval reach) {
      return reach.contains(edge.geometry.ranges()[0].low) ||
             reach.contains(edge.geometry.ranges()[0].high);
    };
    const auto is_shared = [&](std::size_t vertex) {
      const Element& at = model_.element(vertex);
      return &one != &other && other.is_bounded_by(vertex) &&
             length(at.geometry.point(0) - contact.best.on_a) <= 2 * at.tolerance;
    };
    if (std::ranges::any_of(one.border, is_shared)) return true;
    if (!is_at_end(one, contact.reach) || !is_at_end(other, contact.reach_on_b)) return false;
    // Ends that are not one vertex close the curve, unless it goes on from either.
    const PlacedHit ends = place_end(query, contact.best);
    const Place on_one = on_border(query, {query.source, {}, contact.best.on_a});
    const bool share_a_vertex =
        std::ranges::any_of(one.border, [&](std::size_t v) { return other.is_bounded_by(v); });
    return share_a_vertex ||
           !(model_.element(ends.b.element).is_joint || model_.element(on_one.element).is_joint);
  }

  // The two edges at a vertex, and the two ends of a closed curve, both find what passes there.
  void add_once(const CurveQuery& query, const Contact& contact, CurveResult& answer) {
    PlacedHit hit = place_end(query, contact.best);
    hit.reach = contact.reach;
    hit.evidence = contact.evidence;
    // Hits often line up along an axis, so they are sorted along a slanted unit vector.
    constexpr Vec3 kSlanted{0.48, 0.6, 0.64};
    const double key = dot(hit.a.point, kSlanted);
    const double reach = 2 * query.tolerance(hit.b.element);
    const auto is_same = [&](const auto& place) {
      return length(place.second - hit.a.point) <= reach;
    };
    if (std::any_of(places_.lower_bound(key - 2 * reach), places_.upper_bound(key + 2 * reach),
                    is_same))
      return;
    places_.emplace(key, hit.a.point);
    answer.hits.push_back(hit);
  }

  const Model& model_;
  double tolerance_;
  solver::Budget budget_;
  std::multimap<double, Vec3> places_;
};

}  // namespace

Intersection intersect_itself(const Model& model, const Options& options) {
  const solver::FloatingPointScope scope;
  solver::validate(options);
  if (model.has_surfaces())
    throw Error("self-intersection needs curves or edges, and this has faces or surfaces");
  return SelfSearch(model, options).run();
}

}  // namespace rootbox::adapters
