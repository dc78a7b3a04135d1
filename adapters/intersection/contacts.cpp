#include "intersection/contacts.hpp"

#include <algorithm>
#include <optional>
#include <tuple>

#include "intersection/overlaps.hpp"
#include "spatial/clusters.hpp"

namespace rootbox::adapters {
namespace {

using solver::Side;

// The element hit of least rank represents its contact.
auto rank_of(const ElementHit& element_hit) {
  return std::tuple(element_hit.patch_hit.is_near_miss(), element_hit.side == Side::outside,
                    !element_hit.patch_hit.is_root(), element_hit.side, element_hit.patch_hit.gap,
                    element_hit.patch_hit.at);
}

bool reaches_an_end(Interval part, Interval range) {
  return part.low <= range.low || range.high <= part.high;
}

// Whether two ranges of b's first parameter belong to one contact. A curve b may pass one place
// twice, which makes two hits. A surface's contacts are told apart along a alone, which joins them
// across seams and poles.
bool joined_on_b(const ParametricGeometry& b, Interval one, Interval other) {
  if (b.dimension() != Dimension::curve || one.meets(other)) return true;
  return reaches_an_end(one, b.ranges()[0]) && reaches_an_end(other, b.ranges()[0]);
}

CrossingEvidence::Shares shares_of(const CurveQuery& query, const ElementHit& root) {
  const ParametricGeometry& b = query.b.element(root.element).geometry;
  if (b.dimension() == Dimension::point) return {};
  const solver::Cell& at = root.patch_hit.enclosure;
  double share = reaches_an_end(at[1], b.ranges()[0]) ? 0.5 : 1;
  if (b.dimension() == Dimension::surface && reaches_an_end(at[2], b.ranges()[1])) share /= 2;
  if (root.side != Side::inside) share = 0.5;
  const Interval range = query.curve().geometry.ranges()[0];
  return {at[0].low > range.low ? share : 0, at[0].high < range.high ? share : 0};
}

// `is_cut_short`: the search may not have reached the piece next to a root.
CrossingEvidence evidence_of(const CurveQuery& query, std::span<const ElementHit> element_hits,
                             bool is_cut_short) {
  CrossingEvidence evidence;
  // Whether a passes through an edge of a face is for the faces to say.
  if (query.b.element(element_hits[0].element).is_border) return evidence;
  for (std::size_t i = 0; i < element_hits.size(); ++i) {
    const solver::PatchHit& patch_hit = element_hits[i].patch_hit;
    if (patch_hit.is_in_overlap()) continue;
    // A root on a knot is proved from each piece that ends there.
    const auto is_same_root = [&](const ElementHit& earlier) {
      return earlier.patch_hit.is_root() &&
             std::ranges::equal(earlier.patch_hit.enclosure, patch_hit.enclosure, &Interval::meets);
    };
    const bool counts = patch_hit.is_root() &&
                        !(is_cut_short && element_hits[i].is_on_patch_boundary) &&
                        std::ranges::none_of(element_hits.first(i), is_same_root);
    evidence.add(
        {counts ? shares_of(query, element_hits[i]) : CrossingEvidence::Shares(), patch_hit.sense});
  }
  return evidence;
}

Contact contact_of(const CurveQuery& query, std::span<const ElementHit> element_hits,
                   bool is_cut_short) {
  Contact contact{*std::ranges::min_element(element_hits, {}, rank_of), Interval::empty(),
                  Interval::empty(), evidence_of(query, element_hits, is_cut_short)};
  for (const ElementHit& element_hit : element_hits) {
    contact.reach = hull(contact.reach, element_hit.patch_hit.reach[0]);
    contact.reach_on_b = hull(contact.reach_on_b, element_hit.patch_hit.reach[1]);
  }
  return contact;
}

// The undecided ranges, sorted for binary search, since a stopped search can leave thousands.
class UndecidedRanges {
 public:
  explicit UndecidedRanges(std::vector<UndecidedRange> ranges) : ranges_(std::move(ranges)) {
    std::ranges::sort(ranges_, {}, start_of);
    for (std::size_t i = 1; i < ranges_.size(); ++i) {
      if (ranges_[i].element == ranges_[i - 1].element)
        ranges_[i].range.high = std::max(ranges_[i].range.high, ranges_[i - 1].range.high);
    }
  }

  [[nodiscard]] bool meet(std::size_t element, Interval range) const {
    const auto after =
        std::ranges::upper_bound(ranges_, std::pair(element, range.high), {}, start_of);
    return after != ranges_.begin() && after[-1].element == element &&
           after[-1].range.high >= range.low;
  }

 private:
  static std::pair<std::size_t, double> start_of(const UndecidedRange& open) {
    return {open.element, open.range.low};
  }

  std::vector<UndecidedRange> ranges_;  // Each `high` is the running maximum on its element.
};

// Makes a contact of each cluster of element hits.
class ContactBuilder {
 public:
  ContactBuilder(const CurveQuery& query, const ElementHits& found, solver::Budget& budget,
                 Contacts& result)
      : query_(query),
        found_(found),
        undecided_on_elements_(found.undecided),
        budget_(budget),
        result_(result),
        undecided_(result.undecided) {}

  void add(std::span<const ElementHit> element_hits) {
    const Contact contact = contact_of(query_, element_hits, !undecided_.empty());
    const std::size_t element = contact.best.element;
    if (undecided_on_elements_.meet(element, contact.reach) &&
        !contact.evidence.proves_crossing()) {
      undecided_.push_back(contact.reach);
      return;
    }
    if (contact.best.patch_hit.is_near_miss()) return;
    if (element_hits.size() > 1) {
      if (const auto overlap = overlap_range(element_hits, query_.tolerance(element)))
        return result_.overlaps.push_back(*overlap);
    }
    result_.contacts.push_back(contact);
    if (contact.best.side == Side::outside &&
        std::ranges::any_of(element_hits, &ElementHit::may_reach_face)) {
      const std::optional<Contact> on_border = nearest_on_border(contact);
      if (on_border && !is_known(*on_border)) result_.contacts.push_back(*on_border);
    }
  }

 private:
  // A contact that has a point outside its face has one inside only if it reaches the trimming.
  std::optional<Contact> nearest_on_border(const Contact& contact) {
    const ElementHits border =
        find_border_hits(query_, contact.best.element, contact.reach, budget_);
    for (const UndecidedRange& open : border.undecided) undecided_.push_back(open.range);
    const auto nearest = std::ranges::min_element(border.element_hits, {}, rank_of);
    if (nearest == border.element_hits.end() || nearest->patch_hit.is_near_miss())
      return std::nullopt;
    return contact_of(query_, {nearest, 1}, false);
  }

  // Whether the search has already found this contact, or one that stands for it.
  [[nodiscard]] bool is_known(const Contact& on_border) const {
    return std::ranges::any_of(found_.element_hits, [&](const ElementHit& element_hit) {
      return element_hit.element == on_border.best.element &&
             !element_hit.patch_hit.is_near_miss() &&
             element_hit.patch_hit.reach[0].meets(on_border.reach);
    });
  }

  const CurveQuery& query_;
  const ElementHits& found_;
  UndecidedRanges undecided_on_elements_;
  solver::Budget& budget_;
  Contacts& result_;
  std::vector<Interval>& undecided_;
};

// On a closed curve, merges each contact at the last parameter into the one at the first.
void join_across_seam(const CurveQuery& query, std::vector<Contact>& contacts) {
  const Interval range = query.curve().geometry.ranges()[0];
  const auto starts = [&](const Contact& c) { return c.reach.low <= range.low; };
  const auto ends = [&](const Contact& c) { return !starts(c) && c.reach.high >= range.high; };
  if (std::ranges::none_of(contacts, starts) || std::ranges::none_of(contacts, ends)) return;
  if (!query.is_closed()) return;

  for (std::size_t i = contacts.size(); i-- > 0;) {
    const Contact& last = contacts[i];
    if (!ends(last)) continue;
    const auto first = std::ranges::find_if(contacts, [&](const Contact& c) {
      return starts(c) && c.best.element == last.best.element &&
             joined_on_b(query.b.element(c.best.element).geometry, c.reach_on_b, last.reach_on_b);
    });
    if (first == contacts.end()) continue;
    first->evidence.add(last.evidence);

    const bool both_roots = first->best.patch_hit.is_root() && last.best.patch_hit.is_root();
    if (!both_roots && rank_of(last.best) < rank_of(first->best)) first->best = last.best;
    contacts.erase(contacts.begin() + static_cast<std::ptrdiff_t>(i));
  }
}

// Placing an element hit takes microseconds, and whoever cancels is waiting. So only the first few
// are placed, and the range of the rest stays undecided.
void shorten_if_cancelled(ElementHits& found, const solver::Budget& budget) {
  constexpr std::size_t kMostHits = 2000;
  const auto& cancelled = budget.options().cancelled;
  if (found.element_hits.size() <= kMostHits || !budget.is_stopped() || !cancelled || !cancelled())
    return;
  Interval rest = Interval::empty();
  for (const ElementHit& element_hit : std::span(found.element_hits).subspan(kMostHits))
    rest = hull(rest, element_hit.patch_hit.reach[0]);
  found.element_hits.resize(kMostHits);
  found.unsearched.push_back(rest);
}

}  // namespace

Contacts gather_contacts(const CurveQuery& query, ElementHits found, solver::Budget& budget,
                         Seams seams) {
  shorten_if_cancelled(found, budget);
  Contacts result;
  result.undecided = std::move(found.unsearched);
  for (const UndecidedRange& open : found.undecided) result.undecided.push_back(open.range);

  result.contacts.reserve(found.element_hits.size());
  ContactBuilder builder(query, found, budget, result);
  solver::for_each_cluster(
      std::span(found.element_hits),
      [](const ElementHit& element_hit) { return element_hit.patch_hit.reach[0]; },
      [&](const ElementHit& one, const ElementHit& other) {
        return one.element == other.element &&
               joined_on_b(query.b.element(one.element).geometry, one.patch_hit.reach[1],
                           other.patch_hit.reach[1]);
      },
      [&](std::span<const ElementHit> element_hits) { builder.add(element_hits); });
  if (seams == Seams::joined) join_across_seam(query, result.contacts);
  return result;
}

}  // namespace rootbox::adapters
