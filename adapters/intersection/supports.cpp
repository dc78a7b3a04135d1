#include "intersection/supports.hpp"

#include <algorithm>
#include <optional>
#include <tuple>
#include <utility>

#include "spatial/clusters.hpp"

namespace rootbox::adapters {
namespace {

using solver::Side;

Place place_on_b(const Finding& finding) {
  return {finding.element, {finding.meeting.at[1], finding.meeting.at[2]}, finding.on_b};
}

// The point of a vertex or an edge that is nearest to `point`, if it is within the tolerance.
std::optional<Place> project(const Query& query, const Vec3& point, std::size_t element) {
  const Form& form = query.b.elements()[element].form;
  const double tolerance = query.tolerance(element);
  std::optional<Place> nearest;
  const auto consider = [&](double t, const Vec3& foot) {
    if (length(foot - point) <= (nearest ? length(nearest->point - point) : tolerance)) {
      nearest = {element, {t, 0}, foot};
    }
  };
  if (form.dimension() == Dimension::point) {
    consider(0, form.point(0));
    return nearest;
  }
  const Patch target = Patch::constant(box_of(point));
  const Options unlimited;
  solver::Budget budget(unlimited);
  solver::MeetingFinder finder;
  query.b.find_pieces(element, solver::Sleeve(target, tolerance), [&](const Piece& piece) {
    finder.find(piece.patch, target, tolerance, budget);
    for (const solver::Meeting& meeting : finder.meetings()) {
      consider(piece.spans[0].at(meeting.at[0]), piece.patch.point(meeting.at[0]));
    }
  });
  return nearest;
}

// Places the contacts of one connected stretch of the curve.
class Placer {
 public:
  Placer(const Query& query, std::span<Contact> contacts, std::vector<PlacedHit>& hits)
      : query_(query), contacts_(contacts), hits_(hits), first_hit_(hits.size()) {
    std::ranges::sort(contacts_, {}, [&](const Contact& contact) {
      return std::tuple(-static_cast<int>(element_of(contact).form.dimension()), contact.best.side,
                        contact.best.element, contact.reach.low);
    });
  }

  void run() {
    for (Contact& contact : contacts_) {
      if (!contact.best.meeting.proved) yield_to_border(contact);
    }
    for (Contact& contact : contacts_) {
      if (contact.best.meeting.proved && !contact.is_spoken_for) place_root(contact);
    }
    for (Contact& contact : contacts_) {
      if (!contact.is_spoken_for) add(contact, place_on_b(contact.best), contact.evidence);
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
    return query_.b.elements()[contact.best.element];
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
  void yield_to_border(Contact& contact) {
    for_each_on_border(contact, [&](Contact& border) {
      border.evidence.add(contact.evidence);
      contact.is_spoken_for = true;
    });
    contact.is_spoken_for = contact.is_spoken_for || contact.best.side == Side::outside;
  }

  // A root outside the trimming counts only on an edge or a vertex, whose tolerance covers the
  // crack between two faces.
  void place_root(Contact& root) {
    std::optional<Place> place;
    Evidence evidence = root.evidence;
    for_each_on_border(root, [&](const Contact& border) {
      if (place) return;
      place = project(query_, root.best.on_b, border.best.element);
      if (place) evidence.add(border.evidence);
    });
    root.is_spoken_for = true;
    if (!place && root.best.side == Side::outside) return;
    if (place && !query_.b.elements()[place->element].is_joint) evidence = evidence.alone();
    add(root, place.value_or(place_on_b(root.best)), evidence);
    speak_for_border(root);
  }

  void speak_for_border(const Contact& contact) {
    for_each_on_border(contact, [&](Contact& border) {
      border.is_spoken_for = true;
      speak_for_border(border);
    });
  }

  // Two faces' roots are one hit on their edge, unless the curve grazes the edge and they are
  // farther apart than the two sides of its tolerance.
  void add(const Contact& contact, const Place& place, const Evidence& evidence) {
    const Finding& best = contact.best;
    for (PlacedHit& hit : std::span(hits_).subspan(first_hit_)) {
      if (query_.b.elements()[place.element].is_border && hit.b.element == place.element &&
          length(hit.b.point - best.on_b) <= 2 * query_.tolerance(place.element)) {
        hit.evidence.add(evidence);
        hit.reach = hull(hit.reach, contact.reach);
        return;
      }
    }
    hits_.push_back(
        {{query_.source, {best.meeting.at[0], 0}, best.on_a}, place, contact.reach, evidence});
  }

  const Query& query_;
  std::span<Contact> contacts_;
  std::vector<PlacedHit>& hits_;
  std::size_t first_hit_;
};

}  // namespace

Place on_border(const Query& query, const Place& place) {
  for (const Dimension dimension : {Dimension::point, Dimension::curve}) {
    for (const std::size_t part : query.b.elements()[place.element].border) {
      if (query.b.elements()[part].form.dimension() != dimension) continue;
      if (const std::optional<Place> moved = project(query, place.point, part)) return *moved;
    }
  }
  return place;
}

PlacedHit place_end(const Query& query, const Finding& finding) {
  return {{query.source, {finding.meeting.at[0], 0}, finding.on_a},
          on_border(query, place_on_b(finding)),
          finding.meeting.reach[0],
          {}};
}

std::vector<PlacedHit> place_hits(const Query& query, std::vector<Contact> contacts) {
  std::vector<PlacedHit> hits;
  hits.reserve(contacts.size());
  solver::for_each_cluster(
      std::span(contacts), [](const Contact& contact) { return contact.reach; },
      [](const Contact&, const Contact&) { return true; },
      [&](std::span<Contact> touching) { Placer(query, touching, hits).run(); });
  const auto rank = [](const PlacedHit& hit) {
    return std::tie(hit.a.parameters[0], hit.b.element, hit.b.parameters);
  };
  if (!std::ranges::is_sorted(hits, {}, rank)) std::ranges::sort(hits, {}, rank);
  return hits;
}

}  // namespace rootbox::adapters
