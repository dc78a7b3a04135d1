#include "intersection/element_hits.hpp"

#include <algorithm>
#include <utility>

#include "geometry/endless/window.hpp"
#include "geometry/read/read_values.hpp"
#include "intersect/overlap.hpp"
#include "intersection/hit_recorder.hpp"
#include "topology/inversion.hpp"

namespace rootbox::adapters {
namespace {

// The horizon's distance from where endless operands are defined, in tolerances. Beyond it,
// rounding no longer tells operands that are parallel from ones that coincide.
constexpr double kHorizon = 0x1p41;

std::vector<Piece> pieces_over(const ParametricGeometry& geometry, Interval part) {
  if (geometry.dimension() == Dimension::point)
    return {{Patch::segment(geometry.bounds(), geometry.bounds()), {}}};
  return geometry.pieces({intersection(part, geometry.ranges()[0])});
}

// `part` of the curve against one element.
void find_element_hits(std::size_t element, std::span<const Piece> part, double tolerance,
                       HitRecorder& recorder) {
  for (const Piece& a : part) {
    recorder.intersect(a, solver::FatLine(a.patch, tolerance), element, tolerance);
    recorder.finish(a);
  }
}

class ElementSearch {
 public:
  ElementSearch(const CurveQuery& query, solver::Budget& budget, const ElementFilter& is_wanted)
      : query_(query), budget_(budget), is_wanted_(is_wanted), recorder_(query, budget) {}

  ElementHits run() && {
    const ParametricGeometry& geometry = query_.curve().geometry;
    const bool is_open = geometry.curve() != nullptr && geometry.curve()->is_open();
    if (geometry.dimension() == Dimension::point) {
      search(pieces_over(geometry, {}));
    } else if (is_open && is_bounded(query_.b.bounds())) {
      search(geometry.pieces_within(
          Model::padded_box(widened(query_.b.bounds(), query_.tolerance()))));
    } else if (is_open && query_.a.is_endless(query_.source)) {
      search_endless();
    } else {
      search(query_.a.pieces(query_.source));
    }
    return std::move(recorder_.found());
  }

  ElementHits run(std::span<const Interval> ranges) && {
    for (const Interval range : ranges) {
      for (const Piece& piece : pieces_over(query_.curve().geometry, range))
        search(piece, is_wanted_);
    }
    recorder_.found().searched = query_.curve().geometry.ranges()[0];
    return std::move(recorder_.found());
  }

 private:
  // Both operands are endless. The bounded elements of b come first, then each endless one.
  void search_endless() {
    const ParametricGeometry& geometry = query_.curve().geometry;
    Box3 bounded = solver::kEmptyBox;
    std::vector<std::size_t> endless;
    for (std::size_t i = 0; i < query_.b.element_count(); ++i) {
      if (is_wanted_ && !is_wanted_(i)) continue;
      if (query_.b.is_endless(i)) {
        endless.push_back(i);
      } else {
        bounded = hull(bounded, query_.b.bounds(i));
      }
    }
    if (!bounded.x.is_empty()) {
      for (const Piece& piece :
           geometry.pieces_within(Model::padded_box(widened(bounded, query_.tolerance()))))
        search(piece, [&](std::size_t i) {
          return !query_.b.is_endless(i) && (!is_wanted_ || is_wanted_(i));
        });
    }
    const Box3 near = widened(hull(query_.a.core(), query_.b.core()),
                              kHorizon * std::max(query_.tolerance(), kDefaultTolerance));
    const Interval horizon = geometry.ranges_within(near)[0];
    for (const std::size_t element : endless) search_endless_element(element, horizon);
    if (horizon.low > geometry.ranges()[0].low && std::isinf(geometry.ranges()[0].low))
      recorder_.found().horizon.low = horizon.low;
    if (horizon.high < geometry.ranges()[0].high && std::isinf(geometry.ranges()[0].high))
      recorder_.found().horizon.high = horizon.high;
  }

  // Searches the range in which the curve can meet an endless element. What algebra cannot bound is
  // searched up to the horizon, and the rest is left undecided.
  void search_endless_element(std::size_t element, Interval horizon) {
    const ParametricGeometry& geometry = query_.curve().geometry;
    const double tolerance = query_.tolerance(element);
    const Window window =
        window_of_near_pairs(geometry, query_.b.element(element).geometry, 2 * tolerance);
    if (window.box.x.is_empty()) return;
    Interval wanted = geometry.ranges()[0];
    if (is_bounded(window.box) && !window.is_parallel) {
      // A crossing is proved only on a piece that is long beside its rounding error.
      wanted = geometry.ranges_within(
          widened(window.box, 1 + farthest(window.box - query_.a.core()) / 2))[0];
    }
    const std::size_t known = recorder_.found().element_hits.size();
    const auto search_range = [&](Interval range) {
      if (!range.is_empty())
        find_element_hits(element, pieces_over(geometry, range), tolerance, recorder_);
    };
    search_range(intersection(wanted, horizon));
    for (const Interval tail : {Interval(wanted.low, std::min(wanted.high, horizon.low)),
                                Interval(std::max(wanted.low, horizon.high), wanted.high)}) {
      if (!(tail.low < tail.high)) continue;
      // A contact at the horizon may be an endless overlap, which then takes the tail.
      const bool is_in_contact = std::ranges::any_of(
          std::span(recorder_.found().element_hits).subspan(known), [&](const ElementHit& hit) {
            return !hit.patch_hit.is_near_miss() && hit.patch_hit.reach[0].meets(tail);
          });
      const bool is_settled =
          window.is_parallel && horizon.contains(geometry.ranges_within(window.box)[0]);
      if (is_settled && !is_in_contact) continue;
      if (!is_in_contact && tail.is_bounded() &&
          farthest(geometry.bounds({tail})) <= kLargestCoordinate) {
        search_range(tail);
      } else {
        recorder_.found().unsearched.push_back(tail);
      }
    }
  }

  void search(std::span<const Piece> pieces) {
    // A reversed edge's pieces are not in the order of the result, so its search cannot stop early.
    if (!query_.wants_first || query_.curve().is_reversed()) {
      for (const Piece& piece : pieces) search(piece, is_wanted_);
      return;
    }
    // A single piece, such as a ray, is searched in parts, so that the search can stop early. More
    // parts stop sooner, but each walks the hierarchy again.
    constexpr int kPartsOfOnePiece = 8;
    const int parts = pieces.size() == 1 ? kPartsOfOnePiece : 1;
    for (const Piece& piece : pieces) {
      for (int k = 0; k < parts; ++k) {
        search(piece.part({Interval(1.0 * k / parts, (k + 1.0) / parts), Interval(0, 1)}),
               is_wanted_);
        if (has_complete_hit()) return;
      }
    }
  }

  // Whether some contact lies on b, and none may go on beyond what was searched.
  bool has_complete_hit() {
    const ElementHits& found = recorder_.found();
    const auto is_on_b = [](const ElementHit& hit) {
      return !hit.patch_hit.is_near_miss() && hit.side != solver::Side::outside;
    };
    const auto goes_on = [&](const ElementHit& hit) {
      return hit.patch_hit.reach[0].high >= found.searched.high;
    };
    return std::ranges::any_of(found.element_hits, is_on_b) &&
           std::ranges::none_of(found.element_hits, goes_on);
  }

  void search(const Piece& a, const ElementFilter& is_wanted) {
    const solver::FatLine fat_line(a.patch, query_.tolerance());
    query_.b.find_elements(fat_line, [&](std::size_t element) {
      if (budget_.is_stopped() || (is_wanted && !is_wanted(element))) return;
      recorder_.intersect(a, fat_line, element, query_.tolerance(element));
    });
    recorder_.finish(a);
  }

  const CurveQuery& query_;
  solver::Budget& budget_;
  const ElementFilter& is_wanted_;
  HitRecorder recorder_;
};

}  // namespace

bool CurveQuery::is_closed() const {
  const ParametricGeometry& geometry = curve().geometry;
  const Interval range = geometry.ranges()[0];
  return range.is_bounded() &&
         length(geometry.point(range.low) - geometry.point(range.high)) <= tolerance();
}

ElementHits find_hits(const CurveQuery& query, solver::Budget& budget) {
  return find_hits_on(query, budget, {});
}

ElementHits find_hits_within(const CurveQuery& query, std::span<const Interval> ranges,
                             solver::Budget& budget) {
  return ElementSearch(query, budget, {}).run(ranges);
}

ElementHits find_hits_on(const CurveQuery& query, solver::Budget& budget,
                         const ElementFilter& is_wanted) {
  return ElementSearch(query, budget, is_wanted).run();
}

ElementHits find_border_hits(const CurveQuery& query, std::size_t face, Interval part,
                             solver::Budget& budget) {
  HitRecorder recorder(query, budget);
  const std::vector<Piece> pieces = pieces_over(query.curve().geometry, part);
  for (const Piece& a : pieces) {
    const solver::FatLine fat_line(
        a.patch, solver::kToleranceBand * (query.tolerance(face) + query.b.largest_tolerance()));
    for (const std::size_t element : query.b.element(face).border) {
      if (fat_line.may_meet(solver::CentredBox::around(query.b.bounds(element))))
        recorder.intersect(a, fat_line, element,
                           query.tolerance(face) + query.b.element(element).tolerance);
    }
    recorder.finish(a);
  }
  return std::move(recorder.found());
}

ElementHits find_hits_among(const CurveQuery& query, std::span<const Piece> parts,
                            solver::Budget& budget) {
  std::vector<Box3> boxes;
  for (const Piece& part : parts) boxes.push_back(part.patch.bounds());
  const solver::BoundingHierarchy hierarchy(boxes);
  HitRecorder recorder(query, budget);
  for (std::size_t i = 0; i < parts.size(); ++i) {
    // Twice the tolerance covers the tolerance band: parts at a cusp may have only near misses.
    const solver::FatLine fat_line(parts[i].patch, 2 * query.tolerance());
    hierarchy.find(
        [&](const solver::CentredBox& box) {
          return !budget.is_stopped() && fat_line.may_meet(box);
        },
        [&](std::size_t j) {
          if (j > i) recorder.intersect(parts[i], query.source, parts[j], query.tolerance());
        });
    recorder.finish(parts[i]);
  }
  return std::move(recorder.found());
}

std::optional<bool> lies_on(const CurveQuery& query, std::size_t face, double t,
                            solver::Budget& budget) {
  const Box3 point = box_of(query.curve().geometry.point(t));
  if (const solver::Primitive* primitive = query.b.primitive(face)) {
    const Vec3 local = primitive->local(middle(point));
    // Next to a pole or an apex the angle says nothing.
    if (!primitive->is_angle(0) ||
        primitive->elevation(local).from_axis > solver::kShortestOverlap * query.tolerance(face)) {
      const auto [u, v] = primitive->foot(local);
      bool is_on = false;
      primitive->for_each_copy({u, v}, [&](const solver::Square& at) {
        is_on = is_on || query.b.locate(face, at[0], at[1]) != solver::Side::outside;
      });
      return is_on;
    }
  } else if (const solver::Primitive* recognised = query.b.recognised_primitive(face)) {
    const Vec3 foot = recognised->point(recognised->foot(recognised->local(middle(point))));
    if (const Inversion found = invert(query.b, face, foot); found.is_decided)
      return found.place.has_value();
  }
  HitRecorder recorder(query, budget);
  find_element_hits(face, std::array{Piece{Patch::segment(point, point), {}}},
                    solver::kToleranceBand * query.tolerance(face), recorder);
  const auto rank = [](const ElementHit& hit) { return hit.patch_hit.gap; };
  const std::vector<ElementHit>& element_hits = recorder.found().element_hits;
  const bool is_decided = recorder.found().undecided.empty() && recorder.found().unsearched.empty();
  if (element_hits.empty()) return is_decided ? std::optional(false) : std::nullopt;
  // A seam or a pole gives the nearest point several parameters, of which any may be the face's.
  const ElementHit& nearest = *std::ranges::min_element(element_hits, {}, rank);
  // Points within this share of the tolerance are the same. A larger share could cross the
  // trimming.
  constexpr double kSamePoint = 0.25;
  const bool is_on = std::ranges::any_of(element_hits, [&](const ElementHit& hit) {
    return hit.side != solver::Side::outside &&
           length(hit.on_b - nearest.on_b) <= kSamePoint * query.tolerance(face);
  });
  return is_on || is_decided ? std::optional(is_on) : std::nullopt;
}

}  // namespace rootbox::adapters
