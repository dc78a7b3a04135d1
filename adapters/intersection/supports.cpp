#include "intersection/supports.hpp"

#include <algorithm>
#include <optional>
#include <tuple>
#include <utility>

#include "intersect/patch_intersector.hpp"
#include "spatial/clusters.hpp"

namespace rootbox::adapters {
namespace {

using solver::Side;

Place place_on_b(const ElementHit& element_hit) {
  return {element_hit.element,
          {element_hit.patch_hit.at[1], element_hit.patch_hit.at[2]},
          element_hit.on_b};
}

// The point of a vertex or an edge that is nearest to `point`, if it is within the tolerance.
std::optional<Place> project(const CurveQuery& query, const Vec3& point, std::size_t element) {
  const ParametricGeometry& geometry = query.b.element(element).geometry;
  const double tolerance = query.tolerance(element);
  std::optional<Place> nearest;
  const auto consider = [&](double t, const Vec3& foot) {
    if (length(foot - point) <= (nearest ? length(nearest->point - point) : tolerance)) {
      nearest = {element, {t, 0}, foot};
    }
  };
  if (geometry.dimension() == Dimension::point) {
    consider(0, geometry.point(0));
    return nearest;
  }
  if (const solver::Primitive* primitive = query.b.primitive(element)) {
    const Interval range = primitive->ranges[0];
    const auto consider_at = [&](double t) { consider(t, primitive->point({t, 0})); };
    const Vec3 local = primitive->local(point);
    if (primitive->elevation(local).distance > 2 * tolerance) return nearest;
    primitive->for_each_copy({primitive->foot(local)[0], 0},
                             [&](const solver::Square& at) { consider_at(at[0].low); });
    for (const double end : {range.low, range.high}) {
      if (!nearest && std::isfinite(end)) consider_at(end);
    }
    return nearest;
  }
  const Patch target = Patch::constant(box_of(point));
  const Options unlimited;
  solver::Budget budget(unlimited);
  solver::PatchIntersector intersector;
  query.b.find_pieces(element, solver::FatLine(target, tolerance), [&](const Piece& piece) {
    intersector.find(piece.patch, target, tolerance, budget);
    for (const solver::PatchHit& patch_hit : intersector.hits()) {
      consider(piece.spans[0].at(patch_hit.at[0]), piece.patch.point(patch_hit.at[0]));
    }
  });
  return nearest;
}

// Places the contacts of one connected part of the curve.
class SupportFinder {
 public:
  SupportFinder(const CurveQuery& query, std::span<Contact> contacts, std::vector<PlacedHit>& hits)
      : query_(query), contacts_(contacts), hits_(hits), first_hit_(hits.size()) {
    std::ranges::sort(contacts_, {}, [&](const Contact& contact) {
      return std::tuple(-static_cast<int>(element_of(contact).geometry.dimension()),
                        contact.best.side, contact.best.element, contact.reach.low);
    });
  }

  void run() {
    for (Contact& contact : contacts_) {
      if (!contact.best.patch_hit.is_root()) merge_into_border(contact);
    }
    for (Contact& contact : contacts_) {
      if (contact.best.patch_hit.is_root() && !contact.is_merged) place_root(contact);
    }
    for (Contact& contact : contacts_) {
      if (!contact.is_merged) add(contact, place_on_b(contact.best), contact.evidence);
    }
    Interval vicinity = Interval::empty();
    for (const Contact& contact : contacts_) vicinity = hull(vicinity, contact.reach);
    for (PlacedHit& hit : std::span(hits_).subspan(first_hit_)) {
      hit.vicinity = vicinity;
      hit.is_alone = contacts_.size() == 1 && contacts_[0].best.side == Side::inside;
    }
  }

 private:
  [[nodiscard]] const Element& element_of(const Contact& contact) const {
    return query_.b.element(contact.best.element);
  }

  // Visits the contacts with the edges and vertices of `contact`'s element that touch it, vertices
  // first.
  template <class Visit>
  void for_each_on_border(const Contact& contact, Visit visit) {
    for (auto other = contacts_.rbegin(); other != contacts_.rend(); ++other) {
      if (other->reach.meets(contact.reach) &&
          element_of(contact).is_bounded_by(other->best.element)) {
        visit(*other);
      }
    }
  }

  // A touch has no exact place of its own, so one that reaches the border is reported there.
  void merge_into_border(Contact& contact) {
    for_each_on_border(contact, [&](Contact& border) {
      border.evidence.add(contact.evidence);
      contact.is_merged = true;
    });
    contact.is_merged = contact.is_merged || contact.best.side == Side::outside;
  }

  // A root outside the trimming counts only on an edge or a vertex, whose tolerance covers the
  // crack between two faces.
  void place_root(Contact& root) {
    std::optional<Place> place;
    CrossingEvidence evidence = root.evidence;
    for_each_on_border(root, [&](const Contact& border) {
      if (place) return;
      place = project(query_, root.best.on_b, border.best.element);
      if (place) evidence.add(border.evidence);
    });
    root.is_merged = true;
    if (!place && root.best.side == Side::outside) return;
    if (place && !query_.b.element(place->element).is_joint) evidence = evidence.alone();
    add(root, place.value_or(place_on_b(root.best)), evidence);
    merge_border(root);
  }

  void merge_border(const Contact& contact) {
    for_each_on_border(contact, [&](Contact& border) {
      border.is_merged = true;
      merge_border(border);
    });
  }

  // Two faces' roots are one hit on their edge, unless the curve grazes the edge and they are
  // farther apart than the two sides of its tolerance.
  void add(const Contact& contact, const Place& place, const CrossingEvidence& evidence) {
    const ElementHit& best = contact.best;
    for (PlacedHit& hit : std::span(hits_).subspan(first_hit_)) {
      if (query_.b.element(place.element).is_border && hit.b.element == place.element &&
          length(hit.b.point - best.on_b) <= 2 * query_.tolerance(place.element)) {
        hit.evidence.add(evidence);
        hit.reach = hull(hit.reach, contact.reach);
        return;
      }
    }
    hits_.push_back(
        {{query_.source, {best.patch_hit.at[0], 0}, best.on_a}, place, contact.reach, evidence});
  }

  const CurveQuery& query_;
  std::span<Contact> contacts_;
  std::vector<PlacedHit>& hits_;
  std::size_t first_hit_;
};

}  // namespace

Place on_border(const CurveQuery& query, const Place& place) {
  for (const Dimension dimension : {Dimension::point, Dimension::curve}) {
    for (const std::size_t part : query.b.element(place.element).border) {
      if (query.b.element(part).geometry.dimension() != dimension) continue;
      if (const std::optional<Place> moved = project(query, place.point, part)) return *moved;
    }
  }
  return place;
}

PlacedHit place_end(const CurveQuery& query, const ElementHit& element_hit) {
  return {{query.source, {element_hit.patch_hit.at[0], 0}, element_hit.on_a},
          on_border(query, place_on_b(element_hit)),
          element_hit.patch_hit.reach[0],
          {}};
}

std::vector<PlacedHit> place_hits(const CurveQuery& query, std::vector<Contact> contacts) {
  std::vector<PlacedHit> hits;
  hits.reserve(contacts.size());
  solver::for_each_cluster(
      std::span(contacts), [](const Contact& contact) { return contact.reach; },
      [](const Contact&, const Contact&) { return true; },
      [&](std::span<Contact> touching) { SupportFinder(query, touching, hits).run(); });
  const auto rank = [](const PlacedHit& hit) {
    return std::tie(hit.a.parameters[0], hit.b.element, hit.b.parameters);
  };
  if (!std::ranges::is_sorted(hits, {}, rank)) std::ranges::sort(hits, {}, rank);
  return hits;
}

}  // namespace rootbox::adapters
