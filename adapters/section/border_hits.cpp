#include "section/border_hits.hpp"

#include <algorithm>
#include <cmath>

#include "intersection/hit_recorder.hpp"
#include "intersection/overlaps.hpp"

namespace rootbox::adapters {
namespace {

ElementHits search(const CurveQuery& query, std::size_t face, solver::Budget& budget) {
  if (query.a.is_endless(query.source) || query.curve().geometry.is_costly())
    return find_hits_on(query, budget, [&](std::size_t element) { return element == face; });
  HitRecorder recorder(query, budget);
  const double tolerance = query.tolerance(face);
  const solver::Primitive* primitive = query.b.primitive(face);
  for (const Piece& piece : query.a.pieces(query.source)) {
    const Box3 box = widened(piece.patch.bounds(), 2 * tolerance);
    const solver::CentredBox centred = solver::CentredBox::around(box);
    if (!meets(box, query.b.bounds(face)) ||
        (primitive != nullptr && primitive->distance_to(centred.centre, centred.extent) > 0))
      continue;
    recorder.intersect(piece, solver::FatLine(piece.patch, query.tolerance()), face, tolerance);
    recorder.finish(piece);
  }
  return std::move(recorder.found());
}

}  // namespace

BorderHits hits_on_face(const CurveQuery& query, std::size_t face, solver::Budget& budget) {
  BorderHits result;
  ElementHits found = search(query, face, budget);
  const Interval horizon = found.horizon;
  Contacts gathered = gather_contacts(query, std::move(found), budget, Seams::apart);
  const ParametricGeometry& edge = query.curve().geometry;
  const Interval range = edge.ranges()[0];
  const double tolerance = query.tolerance(face);
  for (const Contact& contact : gathered.contacts) {
    const Interval reach = intersection(contact.reach, range);
    const double spread =
        reach.is_empty() ? 0 : length(edge.point(reach.high) - edge.point(reach.low));
    result.nodes.push_back(
        {contact.best.on_a, tolerance, spread, 0,
         contact.best.patch_hit.is_root() && contact.best.side != solver::Side::outside});
  }
  const auto add_end = [&](const Vec3& point) {
    result.nodes.push_back({point, tolerance, kUnknownSpread * tolerance});
  };
  const auto add_overlap = [&](Interval part) {
    if (part.low <= horizon.low) part.low = range.low;
    if (part.high >= horizon.high) part.high = range.high;
    remove_range(gathered.undecided, part);
    if (!(part.width() > 0)) return;
    result.overlaps.push_back(std::make_shared<const Branch>(edge, part, tolerance));
    for (const double end : {part.low, part.high}) {
      if (std::isfinite(end)) add_end(edge.point(end));
    }
  };
  if (!gathered.overlaps.empty()) {
    std::vector<PlacedHit> touches;
    for (const PlacedOverlap& overlap :
         place_overlaps(query, gathered, budget, touches, gathered.undecided)) {
      const double from = overlap.from.a.parameters[0];
      const double to = overlap.to.a.parameters[0];
      add_overlap({from, from <= to ? to : range.high});
      if (from > to) add_overlap({range.low, to});
    }
    for (const PlacedHit& touch : touches) add_end(touch.a.point);
  }
  for (const Interval open : gathered.undecided) {
    if (open.meets(range)) result.pending.push_back(edge.bounds({intersection(open, range)}));
  }
  return result;
}

}  // namespace rootbox::adapters
