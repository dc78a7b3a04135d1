#include "intersection/curve_result.hpp"

#include <algorithm>
#include <map>
#include <optional>
#include <set>
#include <tuple>
#include <utility>

#include "spatial/clusters.hpp"

namespace rootbox::adapters {
namespace {

// The vertex of a that a hit lies on, or that a touch reaches. A hit that lies on the vertex is
// moved onto it.
std::optional<std::size_t> snap_to_vertex(const CurveQuery& query, PlacedHit& hit) {
  const Element& edge = query.curve();
  if (edge.geometry.dimension() == Dimension::point) return query.source;
  if (edge.border.empty()) return std::nullopt;
  const Interval range = edge.geometry.ranges()[0];
  const auto holds = [&](std::size_t vertex, const Vec3& point) {
    const Element& element = query.a.element(vertex);
    return length(element.geometry.point(0) - point) <=
           std::max(query.tolerance(), element.tolerance);
  };
  // Both vertices of a short edge may hold the hit.
  std::vector<std::size_t> nearest_first = edge.border;
  std::ranges::sort(nearest_first, {}, [&](std::size_t vertex) {
    return length(query.a.element(vertex).geometry.point(0) - hit.a.point);
  });
  for (const std::size_t vertex : nearest_first) {
    if (!holds(vertex, hit.a.point)) continue;
    hit.a = {vertex, {}, query.a.element(vertex).geometry.point(0)};
    return vertex;
  }
  if (hit.evidence.proves_crossing()) return std::nullopt;
  for (const std::size_t vertex : edge.border) {
    for (const double end : {range.low, range.high}) {
      if (hit.reach.contains(end) && holds(vertex, edge.geometry.point(end))) return vertex;
    }
  }
  return std::nullopt;
}

void reverse_direction(PlacedHit& hit) {
  hit.evidence = hit.evidence.backwards();
  hit.passage = opposite(hit.passage);
}

// The edge, the place along it, and a number that breaks ties.
using Rank = std::tuple<std::size_t, double, std::size_t>;

// A hit with its place in a's order, and its vertex on a.
struct Event {
  PlacedHit hit;
  std::size_t source = 0;
  Rank rank;
  std::optional<std::size_t> vertex;
};

class Assembler {
 public:
  explicit Assembler(const CurveQuery& query) : query_(query) {}

  void add(std::size_t source, CurveResult& answer) {
    query_.source = source;
    const bool backwards = query_.curve().is_reversed();
    hits_.reserve(answer.hits.size());
    const auto event_of = [&](PlacedHit& hit) {
      const Rank rank{source, (backwards ? -1 : 1) * hit.a.parameters[0], event_count_++};
      if (backwards) reverse_direction(hit);
      const std::optional<std::size_t> vertex = snap_to_vertex(query_, hit);
      return Event{hit, source, rank, vertex};
    };
    for (PlacedHit& hit : answer.hits) add_hit(event_of(hit));
    for (PlacedOverlap& overlap : answer.overlaps) {
      if (backwards) std::swap(overlap.from, overlap.to);
      overlaps_.push_back({event_of(overlap.from), event_of(overlap.to)});
    }
    add_pending(answer.undecided, backwards);
    result_.stats.boxes += answer.boxes;
  }

  Intersection finish(bool only_first) && {
    absorb_hits_at_ends();
    chain_overlaps();
    if (!std::ranges::is_sorted(hits_, {}, &Event::rank))
      std::ranges::sort(hits_, {}, &Event::rank);
    std::ranges::sort(overlaps_, {}, [](const Ends& ends) { return ends[0].rank; });
    if (only_first) {
      const bool hit_first =
          !hits_.empty() && (overlaps_.empty() || hits_[0].rank < overlaps_[0][0].rank);
      hits_.resize(hit_first ? 1 : 0);
      overlaps_.resize(hit_first || overlaps_.empty() ? 0 : 1);
    }
    result_.hits.reserve(hits_.size());
    for (const Event& event : hits_) result_.hits.push_back(hit_of(event));
    for (const Ends& ends : overlaps_)
      result_.overlaps.push_back({hit_of(ends[0]), hit_of(ends[1])});
    result_.complete = result_.pending.empty();
    return std::move(result_);
  }

 private:
  using Ends = std::array<Event, 2>;

  [[nodiscard]] Hit hit_of(const Event& event) const {
    const PlacedHit& hit = event.hit;
    return {query_.a.location(hit.a), query_.b.location(hit.b),
            hit.evidence.proves_crossing() ? HitKind::crossing : HitKind::touch, hit.passage};
  }

  void add_hit(const Event& event) {
    if (event.vertex) {
      for (const std::size_t index : at_vertex_[*event.vertex]) {
        Event& known = hits_[index];
        if (known.source == event.source || !are_related(known.hit.b.element, event.hit.b.element))
          continue;
        // An edge's hit replaces that of its vertex. The hits of two edges each give one side's
        // evidence.
        if (event.source == *event.vertex) return;
        if (known.source == *event.vertex) {
          known = event;
          return;
        }
        known.hit.evidence.add(event.hit.evidence);
        if (!query_.a.element(*event.vertex).is_joint) known.hit.evidence = {};
        known.hit.passage = together(known.hit.passage, event.hit.passage);
        return;
      }
      at_vertex_[*event.vertex].push_back(hits_.size());
    }
    hits_.push_back(event);
  }

  [[nodiscard]] bool are_related(std::size_t one, std::size_t other) const {
    return one == other || query_.b.element(one).is_bounded_by(other) ||
           query_.b.element(other).is_bounded_by(one);
  }

  // A hit on a vertex at which an overlap ends becomes part of that end.
  void absorb_hits_at_ends() {
    std::map<std::size_t, Event*> ends;
    for (Ends& overlap : overlaps_) {
      for (Event& end : overlap) {
        if (end.vertex) ends[*end.vertex] = &end;
      }
    }
    std::erase_if(hits_, [&](const Event& event) {
      const auto end = event.vertex ? ends.find(*event.vertex) : ends.end();
      if (end == ends.end()) return false;
      end->second->hit.passage = together(end->second->hit.passage, event.hit.passage);
      return true;
    });
  }

  // Joins overlaps that end at the same vertex, whichever way each runs.
  void chain_overlaps() {
    // For each vertex, the overlaps that end there, and with which end.
    std::multimap<std::size_t, std::pair<std::size_t, std::size_t>> ends_at;
    for (std::size_t i = 0; i < overlaps_.size(); ++i) {
      for (std::size_t end = 0; end < 2; ++end) {
        if (const auto vertex = overlaps_[i][end].vertex)
          ends_at.emplace(*vertex, std::pair(i, end));
      }
    }
    std::set<std::size_t, std::greater<>> taken;
    const auto extend = [&](std::size_t i, std::size_t own_end) {
      Event& tip = overlaps_[i][own_end];
      if (!tip.vertex) return false;
      for (auto [next, last] = ends_at.equal_range(*tip.vertex); next != last; ++next) {
        const auto [other, end] = next->second;
        if (other <= i || !taken.insert(other).second) continue;
        tip = overlaps_[other][1 - end];
        if (end == own_end) reverse_direction(tip.hit);
        return true;
      }
      return false;
    };
    for (std::size_t i = 0; i < overlaps_.size(); ++i) {
      while (!taken.contains(i) && (extend(i, 1) || extend(i, 0))) {
      }
    }
    for (const std::size_t i : taken)
      overlaps_.erase(overlaps_.begin() + static_cast<std::ptrdiff_t>(i));
    for (Ends& ends : overlaps_) {
      if (ends[0].hit.passage == opposite(ends[1].hit.passage))
        ends[0].hit.passage = ends[1].hit.passage = Passage::none;
    }
  }

  void add_pending(std::vector<Interval>& undecided, bool backwards) {
    const ParametricGeometry& geometry = query_.curve().geometry;
    // An infinite end of a range is given the point of the range's other end.
    const auto location = [&](double t, double other) {
      t = std::clamp(t, geometry.ranges()[0].low, geometry.ranges()[0].high);
      const double at = std::isinf(t) ? other : t;
      const Vec3 point = std::isinf(at) ? geometry.anchor().patch.origin() : geometry.point(at);
      return query_.a.location({query_.source, {t, 0}, point});
    };
    const std::size_t first = result_.pending.size();
    solver::for_each_cluster(
        std::span(undecided), [](Interval range) { return range; },
        [](Interval, Interval) { return true; },
        [&](std::span<const Interval> ranges) {
          Interval all = ranges[0];
          for (const Interval range : ranges) all = hull(all, range);
          const double from = backwards ? all.high : all.low;
          const double to = backwards ? all.low : all.high;
          result_.pending.push_back({location(from, to), location(to, from)});
        });
    if (backwards) std::ranges::reverse(std::span(result_.pending).subspan(first));
  }

  CurveQuery query_;
  Intersection result_;
  std::vector<Event> hits_;
  std::vector<Ends> overlaps_;
  std::size_t event_count_ = 0;
  std::map<std::size_t, std::vector<std::size_t>> at_vertex_;
};

}  // namespace

CurveResult curve_result(const CurveQuery& query, ElementHits found, solver::Budget& budget) {
  CurveResult answer;
  answer.searched = found.searched;
  const Interval horizon = found.horizon;
  Contacts gathered = gather_contacts(query, std::move(found), budget);
  answer.undecided = std::move(gathered.undecided);
  if (gathered.overlaps.empty()) {
    answer.hits = place_hits(query, std::move(gathered.contacts));
    return answer;
  }
  answer.hits = place_hits(query, gathered.contacts);
  answer.overlaps = place_overlaps(query, gathered, budget, answer.hits, answer.undecided);
  for (PlacedOverlap& overlap : answer.overlaps) {
    if (double& t = overlap.from.a.parameters[0]; t <= horizon.low) {
      t = -solver::kInfinity;
      remove_range(answer.undecided, {t, horizon.low});
    }
    if (double& t = overlap.to.a.parameters[0]; t >= horizon.high) {
      t = solver::kInfinity;
      remove_range(answer.undecided, {horizon.high, t});
    }
  }
  return answer;
}

Intersection assemble(CurveQuery query, std::span<CurveResult> answers, bool only_first) {
  Assembler assembler(query);
  for (std::size_t source = 0; source < answers.size(); ++source)
    assembler.add(source, answers[source]);
  return std::move(assembler).finish(only_first);
}

}  // namespace rootbox::adapters
