#include "problems/intersect.hpp"

#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <algorithm>
#include <map>
#include <optional>
#include <utility>

#include "interval/floating_point_scope.hpp"
#include "problems/placing.hpp"
#include "rootbox/error.hpp"
#include "search/clusters.hpp"

namespace rootbox::adapters {
namespace {

// The answer for one edge, vertex, curve or point of a.
struct Outcome {
  std::vector<PlacedHit> hits;
  std::vector<Interval> undecided;
  std::uint64_t boxes = 0;
};

Outcome solve(const Query& query, solver::Budget budget) {
  const solver::FloatingPointScope scope;
  Outcome outcome;
  outcome.hits =
      place_hits(query, gather_contacts(query, trace(query, budget), budget, outcome.undecided));
  outcome.boxes = budget.boxes();
  return outcome;
}

// The vertex of a that a hit lies on, or that a touch reaches. It moves the hit onto the first.
std::optional<std::size_t> settle_on_vertex(const Query& query, PlacedHit& hit) {
  const Element& edge = query.curve();
  if (edge.form.dimension() == Dimension::point) return query.source;
  const Interval range = edge.form.ranges()[0];
  const auto holds = [&](std::size_t vertex, const Vec3& point) {
    const Element& element = query.a.elements()[vertex];
    return length(element.form.point(0) - point) <= std::max(query.tolerance(), element.tolerance);
  };
  for (const std::size_t vertex : edge.border) {
    if (!holds(vertex, hit.a.point)) continue;
    hit.a = {vertex, {}, query.a.elements()[vertex].form.point(0)};
    return vertex;
  }
  if (hit.evidence.proves_crossing()) return std::nullopt;
  for (const std::size_t vertex : edge.border) {
    for (const double end : {range.low, range.high}) {
      if (hit.reach.contains(end) && holds(vertex, edge.form.point(end))) return vertex;
    }
  }
  return std::nullopt;
}

// Writes the outcomes out in a's order. Edges that share a vertex, and the vertex itself, all find
// a hit there, and it is written once.
class Assembler {
 public:
  explicit Assembler(Intersection& result) : result_(result) {}

  void add(const Query& query, Outcome& outcome) {
    const bool backwards = query.curve().is_reversed();
    if (backwards) std::ranges::reverse(outcome.hits);
    for (PlacedHit& hit : outcome.hits) add(query, hit);

    const std::size_t first = result_.pending.size();
    solver::for_each_cluster(
        std::span(outcome.undecided), [](Interval range) { return range; },
        [](Interval, Interval) { return true; },
        [&](std::span<const Interval> ranges) {
          Interval all = ranges[0];
          for (const Interval range : ranges) all = hull(all, range);
          Stretch stretch{location(query, all.low), location(query, all.high)};
          if (backwards) std::swap(stretch.from, stretch.to);
          result_.pending.push_back(stretch);
        });
    if (backwards) std::ranges::reverse(std::span(result_.pending).subspan(first));
    result_.stats.boxes += outcome.boxes;
  }

 private:
  struct Written {
    std::size_t index;  // Among the hits.
    std::size_t source;
    std::size_t element_of_b;
  };

  static Location location(const Query& query, double t) {
    const Form& form = query.curve().form;
    t = std::clamp(t, form.ranges()[0].low, form.ranges()[0].high);
    return query.a.location({query.source, {t, 0}, form.point(t)});
  }

  void add(const Query& query, PlacedHit& placed) {
    const std::optional<std::size_t> vertex = settle_on_vertex(query, placed);
    Hit hit{query.a.location(placed.a), query.b.location(placed.b),
            placed.evidence.proves_crossing() ? HitKind::crossing : HitKind::touch};
    if (vertex) {
      const bool by_edge = *vertex != query.source;
      for (Written& written : at_vertex_[*vertex]) {
        if (written.source == query.source) continue;
        if (!related(query.b, written.element_of_b, placed.b.element)) continue;
        // An edge knows more than its vertex. Two edges that meet b may go in and out again.
        Hit& known = result_.hits[written.index];
        if (by_edge && written.source == *vertex) {
          known = std::move(hit);
          written.source = query.source;
        } else if (by_edge) {
          known.kind = HitKind::touch;
        }
        return;
      }
      at_vertex_[*vertex].push_back({result_.hits.size(), query.source, placed.b.element});
    }
    result_.hits.push_back(std::move(hit));
  }

  static bool related(const Model& model, std::size_t one, std::size_t other) {
    return one == other || model.elements()[one].is_bounded_by(other) ||
           model.elements()[other].is_bounded_by(one);
  }

  Intersection& result_;
  std::map<std::size_t, std::vector<Written>> at_vertex_;
};

Intersection intersect_curves(const Model& a, const Model& b, const Options& options) {
  const solver::Budget budget(options);
  const auto query = [&](std::size_t source) {
    return Query{a, source, b, options.tolerance.value_or(kDefaultTolerance)};
  };
  std::vector<Outcome> outcomes(b.elements().empty() ? 0 : a.elements().size());
  const auto work = [&](std::size_t source) { outcomes[source] = solve(query(source), budget); };
  if (options.threads > 1 && outcomes.size() > 1) {
    tbb::task_arena(std::min(options.threads, tbb::info::default_concurrency())).execute([&] {
      tbb::parallel_for(std::size_t{0}, outcomes.size(), work);
    });
  } else {
    for (std::size_t source = 0; source < outcomes.size(); ++source) work(source);
  }

  Intersection result;
  Assembler assembler(result);
  for (std::size_t source = 0; source < outcomes.size(); ++source) {
    assembler.add(query(source), outcomes[source]);
  }
  result.complete = result.pending.empty();
  result.stats.seconds = budget.stats().seconds;
  return result;
}

}  // namespace

Intersection intersect(const Model& a, const Model& b, const Options& options) {
  const solver::FloatingPointScope scope;
  solver::validate(options);
  require_one_space(a, b);
  if (!a.has_surfaces()) return intersect_curves(a, b, options);
  if (b.has_surfaces()) {
    throw Error("both operands have faces or surfaces; one must be made of curves");
  }
  Intersection result = intersect_curves(b, a, options);
  for (Hit& hit : result.hits) std::swap(hit.a, hit.b);
  return result;
}

}  // namespace rootbox::adapters
