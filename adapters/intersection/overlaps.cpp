#include "intersection/overlaps.hpp"

#include <algorithm>

#include "intersect/overlap.hpp"
#include "spatial/clusters.hpp"

namespace rootbox::adapters {
namespace {

// The thresholds that tell an overlap from a tangency. See `overlap_range`.
constexpr double kLowGap = 0.25;   // A share of the range from the least gap to the tolerance.
constexpr double kLowCover = 0.9;  // The share of the contact that low gaps must span.
constexpr double kExactGapsPerTolerance = 1000;
constexpr double kExactCover = 0.5;  // The share that exact ends must span, and the least for any.
// A contact runs on past an overlap's ends by a few tolerances. So a sharp end counts within this
// share of the contact, or this many tolerances, of the contact's end.
constexpr double kEndShare = 0.01;
constexpr double kEndTolerances = 4;
// For the same reason, the span may fall short by this many tolerances.
constexpr double kCoverTolerances = 6;

double parameter(const ElementHit& element_hit) { return element_hit.patch_hit.at[0]; }

// The outermost element hits that pass `test`.
template <class Test>
std::optional<OverlapRange> outermost(std::span<const ElementHit> cluster, Test test) {
  std::optional<OverlapRange> ends;
  for (const ElementHit& element_hit : cluster) {
    if (element_hit.patch_hit.is_near_miss() || !test(element_hit)) continue;
    if (!ends) ends = OverlapRange{element_hit, element_hit};
    if (parameter(element_hit) < parameter(ends->from)) ends->from = element_hit;
    if (parameter(element_hit) > parameter(ends->to)) ends->to = element_hit;
  }
  return ends;
}

// The parts of an overlap that lie on its face. They end where the curve meets the face's border.
void cut_to_face(const CurveQuery& query, const OverlapRange& overlap, solver::Budget& budget,
                 std::vector<OverlapRange>& parts, std::vector<Interval>& undecided) {
  const std::size_t face = overlap.from.element;
  const Contacts border =
      gather_contacts(query, find_border_hits(query, face, overlap.reach(), budget), budget);
  undecided.insert(undecided.end(), border.undecided.begin(), border.undecided.end());
  std::vector<ElementHit> breaks{overlap.from, overlap.to};
  for (const Contact& contact : border.contacts) {
    breaks.push_back(contact.best);
    breaks.back().patch_hit.reach[0] = contact.reach;
  }
  for (const OverlapRange& along : border.overlaps) {
    breaks.insert(breaks.end(), {along.from, along.to});
    parts.push_back(along);
  }
  std::ranges::stable_sort(breaks, {}, parameter);
  for (std::size_t i = 1; i < breaks.size(); ++i) {
    const Interval part(parameter(breaks[i - 1]), parameter(breaks[i]));
    if (part.width() == 0) continue;
    // Clear of the border, the curve cannot change sides, so one point decides the whole part.
    const Interval clear(breaks[i - 1].patch_hit.reach[0].high, breaks[i].patch_hit.reach[0].low);
    const std::optional<bool> is_on =
        lies_on(query, face, (clear.is_empty() ? part : clear).middle(), budget);
    if (!is_on) undecided.push_back(part);
    if (is_on.value_or(false)) parts.push_back({breaks[i - 1], breaks[i], overlap.tolerance});
  }
  if (budget.is_stopped()) undecided.push_back(overlap.reach());
}

// Whether the curve stays within a box of this diagonal, give or take rounding.
bool is_within(const CurveQuery& query, Interval range, double diagonal) {
  const ParametricGeometry& geometry = query.curve().geometry;
  Box3 box = solver::kEmptyBox;
  double error = 0;
  for (const Piece& piece : geometry.pieces({intersection(range, geometry.ranges()[0])})) {
    box = hull(box, piece.patch.bounds());
    error = std::max(error, piece.patch.point_error());
  }
  return box.x.is_empty() || length(widths(box)) <= diagonal + 16 * error;
}

// Each reach has its own rounding margin, so an undecided range may stick out of an overlap by a
// sliver. The sliver is removed too, if the curve moves by less than the tolerance along it.
void remove_overlap(const CurveQuery& query, std::vector<Interval>& undecided, Interval overlap) {
  if (undecided.empty()) return;
  constexpr double kSliver = 1e-12;  // Relative to the parameter: well above those margins.
  const Interval wide = widened(overlap, kSliver * overlap.magnitude());
  if (is_within(query, {wide.low, overlap.low}, query.tolerance())) overlap.low = wide.low;
  if (is_within(query, {overlap.high, wide.high}, query.tolerance())) overlap.high = wide.high;
  remove_range(undecided, overlap);
}

// A contact with an edge bridges the crack between two faces. A long contact with a trimmed face
// does not: it may run across a hole.
void bridge_cracks(const CurveQuery& query, std::span<const Contact> contacts,
                   std::vector<OverlapRange>& parts) {
  std::vector<Interval> bridges;
  for (const Contact& contact : contacts) {
    const std::size_t element = contact.best.element;
    if (!query.b.element(element).trim ||
        is_within(query, contact.reach, 2 * solver::kShortestOverlap * query.tolerance(element)))
      bridges.push_back(contact.reach);
  }
  solver::for_each_cluster(
      std::span(bridges), [](Interval reach) { return reach; },
      [](Interval, Interval) { return true; },
      [&](std::span<const Interval> cluster) {
        Interval bridge = cluster[0];
        for (const Interval reach : cluster) bridge = hull(bridge, reach);
        for (OverlapRange& part : parts) {
          if (!bridge.meets(part.reach())) continue;
          Interval& start = part.from.patch_hit.reach[0];
          Interval& end = part.to.patch_hit.reach[0];
          start.low = std::min(start.low, bridge.low);
          end.high = std::max(end.high, bridge.high);
        }
      });
}

// Past an overlap's end the curve may stay within the tolerance for a long way. A proved crossing
// there is a separate hit.
bool is_beyond(const CurveQuery& query, const PlacedHit& hit, const OverlapRange& overlap) {
  const double t = hit.a.parameters[0];
  const double near =
      solver::kShortestOverlap * std::max(overlap.tolerance, query.tolerance(hit.b.element));
  return hit.evidence.proves_crossing() &&
         !Interval(parameter(overlap.from), parameter(overlap.to)).contains(t) &&
         length(hit.a.point - (t < parameter(overlap.from) ? overlap.from : overlap.to).on_a) >
             near;
}

// Merges the parts whose reaches touch. Of two ends at the same place, the one on the element of
// lower dimension is kept.
std::vector<OverlapRange> joined(const CurveQuery& query, std::vector<OverlapRange> parts) {
  const auto extend = [&](ElementHit& end, const ElementHit& other, double direction) {
    const Interval reach = hull(end.patch_hit.reach[0], other.patch_hit.reach[0]);
    // A closed curve's two ends are one point, but not one place along it.
    const auto is_near = [&](const Vec3& point) {
      return length(point - end.on_a) <= query.tolerance();
    };
    const bool is_same =
        is_near(other.on_a) &&
        is_near(query.curve().geometry.point(0.5 * (parameter(end) + parameter(other))));
    const auto dimension = [&](const ElementHit& hit) {
      return query.b.element(hit.element).geometry.dimension();
    };
    if (is_same ? dimension(other) < dimension(end)
                : direction * (parameter(other) - parameter(end)) > 0)
      end = other;
    (direction > 0 ? end.patch_hit.reach[0].high : end.patch_hit.reach[0].low) =
        direction > 0 ? reach.high : reach.low;
  };
  std::ranges::stable_sort(parts, {}, [](const OverlapRange& part) { return part.reach().low; });
  std::vector<OverlapRange> result;
  for (const OverlapRange& part : parts) {
    if (result.empty() || !result.back().reach().meets(part.reach())) {
      result.push_back(part);
    } else {
      extend(result.back().from, part.from, -1);
      extend(result.back().to, part.to, 1);
      result.back().tolerance = std::min(result.back().tolerance, part.tolerance);
    }
  }
  return result;
}

}  // namespace

// A true overlap ends sharply, at an end or a knot. Round a tangency of order k the gap stays below
// a quarter of its range over only 4^(-1/k) of the contact, and below a thousandth over
// 1000^(-1/k).
std::optional<OverlapRange> overlap_range(std::span<const ElementHit> cluster, double tolerance) {
  Interval reach = Interval::empty();
  Box3 extent = solver::kEmptyBox;
  double least = tolerance;
  for (const ElementHit& element_hit : cluster) {
    if (element_hit.patch_hit.is_near_miss()) continue;
    reach = hull(reach, element_hit.patch_hit.reach[0]);
    extent = hull(extent, box_of(element_hit.on_a));
    least = std::min(least, element_hit.patch_hit.gap);
  }
  const double fringe =
      tolerance / length(widths(extent));  // One tolerance, as a share of the contact.
  if (reach.is_empty() || !(solver::kShortestOverlap * fringe < 1)) return std::nullopt;

  const auto is_low = [&](const ElementHit& hit) {
    return hit.patch_hit.gap <= least + kLowGap * (tolerance - least);
  };
  const auto is_outer_sharp_end = [&](const ElementHit& hit) {
    const double room = std::min(parameter(hit) - reach.low, reach.high - parameter(hit));
    return hit.patch_hit.is_sharp_end() &&
           room <= std::max(kEndShare, kEndTolerances * fringe) * reach.width();
  };
  const auto covers = [&](const std::optional<OverlapRange>& ends, double share) {
    return ends && parameter(ends->to) - parameter(ends->from) >=
                       std::max(kExactCover, share - kCoverTolerances * fringe) * reach.width();
  };
  const auto is_exact = [&](const ElementHit& hit) {
    return hit.patch_hit.is_sharp_end() && hit.patch_hit.gap <= tolerance / kExactGapsPerTolerance;
  };
  auto ends = outermost(
      cluster, [&](const ElementHit& hit) { return is_outer_sharp_end(hit) || is_exact(hit); });
  if (!covers(ends, ends && is_exact(ends->from) && is_exact(ends->to) ? kExactCover : kLowCover)) {
    ends = outermost(cluster,
                     [&](const ElementHit& hit) { return is_outer_sharp_end(hit) || is_low(hit); });
    if (!covers(ends, kLowCover)) return std::nullopt;
  }
  for (const ElementHit& element_hit : cluster) reach = hull(reach, element_hit.patch_hit.reach[0]);
  ends->from.patch_hit.reach[0] = {reach.low, parameter(ends->from)};
  ends->to.patch_hit.reach[0] = {parameter(ends->to), reach.high};
  ends->tolerance = tolerance;
  return ends;
}

void remove_range(std::vector<Interval>& ranges, Interval covered) {
  std::vector<Interval> rest;
  for (const Interval range : ranges) {
    if (range.low < covered.low) rest.emplace_back(range.low, std::min(range.high, covered.low));
    if (covered.high < range.high) rest.emplace_back(std::max(range.low, covered.high), range.high);
  }
  ranges = std::move(rest);
}

std::vector<PlacedOverlap> place_overlaps(const CurveQuery& query, const Contacts& gathered,
                                          solver::Budget& budget, std::vector<PlacedHit>& hits,
                                          std::vector<Interval>& undecided) {
  std::vector<OverlapRange> parts;
  for (const OverlapRange& overlap : gathered.overlaps) {
    if (!query.b.element(overlap.from.element).trim) {
      parts.push_back(overlap);
    } else {
      cut_to_face(query, overlap, budget, parts, undecided);
    }
  }
  bridge_cracks(query, gathered.contacts, parts);
  const ParametricGeometry& geometry = query.curve().geometry;
  const Interval range = geometry.ranges()[0];
  const bool is_closed = !parts.empty() && query.is_closed();
  std::vector<PlacedOverlap> overlaps;
  for (const OverlapRange& part : joined(query, std::move(parts))) {
    const auto is_on_it = [&](const PlacedHit& hit) {
      const bool across_seam =
          (part.reach().contains(range.low) && hit.reach.contains(range.high)) ||
          (part.reach().contains(range.high) && hit.reach.contains(range.low));
      return (hit.reach.meets(part.reach()) && !is_beyond(query, hit, part)) ||
             (is_closed && across_seam);
    };
    // What is left where a curve cuts a face's corner is a touch.
    const Vec3 halfway = geometry.point(0.5 * (parameter(part.from) + parameter(part.to)));
    if (length(part.from.on_a - halfway) + length(part.to.on_a - halfway) <=
        solver::kShortestOverlap * part.tolerance) {
      if (std::ranges::none_of(hits, is_on_it)) hits.push_back(place_end(query, part.from));
      continue;
    }
    std::erase_if(hits, is_on_it);
    remove_overlap(query, undecided, part.reach());
    overlaps.push_back({place_end(query, part.from), place_end(query, part.to)});
  }
  if (is_closed && overlaps.size() > 1 && overlaps.front().from.reach.contains(range.low) &&
      overlaps.back().to.reach.contains(range.high)) {
    overlaps.back().to = overlaps.front().to;
    overlaps.erase(overlaps.begin());
  }
  std::ranges::stable_sort(hits, {}, [](const PlacedHit& hit) { return hit.a.parameters[0]; });
  return overlaps;
}

}  // namespace rootbox::adapters
