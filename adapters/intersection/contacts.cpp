#include "intersection/contacts.hpp"

#include <algorithm>
#include <optional>
#include <tuple>

#include "intersection/overlaps.hpp"
#include "spatial/clusters.hpp"

namespace rootbox::adapters {
namespace {

using solver::Side;

auto rank_of(const ElementHit& element_hit) {
  return std::tuple(element_hit.patch_hit.is_near_miss, element_hit.side == Side::outside,
                    !element_hit.patch_hit.proved, element_hit.side, element_hit.patch_hit.gap,
                    element_hit.patch_hit.at);
}

bool reaches_an_end(Interval part, Interval range) {
  return part.low <= range.low || range.high <= part.high;
}

// A curve may pass one place twice, and the curve a then meets it twice. A surface's contacts are
// told apart along a alone, which joins them across seams and poles.
bool joined_on_b(const ParametricGeometry& b, Interval one, Interval other) {
  if (b.dimension() != Dimension::curve || one.meets(other)) return true;
  return reaches_an_end(one, b.ranges()[0]) && reaches_an_end(other, b.ranges()[0]);
}

CrossingEvidence::Shares shares_of(const CurveQuery& query, const ElementHit& root) {
  const ParametricGeometry& b = query.b.elements()[root.element].geometry;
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
  if (query.b.elements()[element_hits[0].element].is_border) return evidence;
  for (std::size_t i = 0; i < element_hits.size(); ++i) {
    const solver::PatchHit& patch_hit = element_hits[i].patch_hit;
    if (patch_hit.is_sampled) continue;
    // A root on a knot is proved from each piece that ends there.
    const auto is_same_root = [&](const ElementHit& earlier) {
      return earlier.patch_hit.proved &&
             std::ranges::equal(earlier.patch_hit.enclosure, patch_hit.enclosure, &Interval::meets);
    };
    const bool counts = patch_hit.proved &&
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

// The gaps of a trace, for looking up. A search that is stopped can leave thousands.
class UndecidedRanges {
 public:
  explicit UndecidedRanges(std::vector<UndecidedRange> gaps) : gaps_(std::move(gaps)) {
    std::ranges::sort(gaps_, {}, start_of);
    for (std::size_t i = 1; i < gaps_.size(); ++i) {
      if (gaps_[i].element == gaps_[i - 1].element)
        gaps_[i].range.high = std::max(gaps_[i].range.high, gaps_[i - 1].range.high);
    }
  }

  [[nodiscard]] bool meet(std::size_t element, Interval range) const {
    const auto after =
        std::ranges::upper_bound(gaps_, std::pair(element, range.high), {}, start_of);
    return after != gaps_.begin() && after[-1].element == element &&
           after[-1].range.high >= range.low;
  }

 private:
  static std::pair<std::size_t, double> start_of(const UndecidedRange& gap) {
    return {gap.element, gap.range.low};
  }

  std::vector<UndecidedRange> gaps_;  // Each reaches as far as any before it on its element.
};

// Makes a contact of each cluster of findings.
class ContactBuilder {
 public:
  ContactBuilder(const CurveQuery& query, const ElementHits& trace, solver::Budget& budget,
                 Contacts& result)
      : query_(query),
        trace_(trace),
        gaps_(trace.gaps),
        budget_(budget),
        result_(result),
        undecided_(result.undecided) {}

  void add(std::span<const ElementHit> element_hits) {
    const Contact contact = contact_of(query_, element_hits, !undecided_.empty());
    const std::size_t element = contact.best.element;
    if (gaps_.meet(element, contact.reach) && !contact.evidence.proves_crossing()) {
      undecided_.push_back(contact.reach);
      return;
    }
    if (contact.best.patch_hit.is_near_miss) return;
    if (element_hits.size() > 1) {
      if (const auto stretch = overlap_range(element_hits, query_.tolerance(element)))
        return result_.stretches.push_back(*stretch);
    }
    result_.contacts.push_back(contact);
    if (contact.best.side == Side::outside &&
        std::ranges::any_of(element_hits, &ElementHit::may_reach_face)) {
      const std::optional<Contact> on_border = nearest_on_border(contact);
      if (on_border && !is_traced(*on_border)) result_.contacts.push_back(*on_border);
    }
  }

 private:
  // A contact that has a point outside its face has one inside only if it reaches the trimming.
  std::optional<Contact> nearest_on_border(const Contact& contact) {
    const ElementHits border =
        find_border_hits(query_, contact.best.element, contact.reach, budget_);
    for (const UndecidedRange& gap : border.gaps) undecided_.push_back(gap.range);
    const auto nearest = std::ranges::min_element(border.element_hits, {}, rank_of);
    if (nearest == border.element_hits.end() || nearest->patch_hit.is_near_miss)
      return std::nullopt;
    return contact_of(query_, {nearest, 1}, false);
  }

  // Whether the trace has this contact already, or one that stands for it.
  [[nodiscard]] bool is_traced(const Contact& on_border) const {
    return std::ranges::any_of(trace_.element_hits, [&](const ElementHit& element_hit) {
      return element_hit.element == on_border.best.element && !element_hit.patch_hit.is_near_miss &&
             element_hit.patch_hit.reach[0].meets(on_border.reach);
    });
  }

  const CurveQuery& query_;
  const ElementHits& trace_;
  UndecidedRanges gaps_;
  solver::Budget& budget_;
  Contacts& result_;
  std::vector<Interval>& undecided_;
};

// Where a closes, its contacts at the last parameter are those at the first.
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
             joined_on_b(query.b.elements()[c.best.element].geometry, c.reach_on_b,
                         last.reach_on_b);
    });
    if (first == contacts.end()) continue;
    first->evidence.add(last.evidence);

    const bool both_roots = first->best.patch_hit.proved && last.best.patch_hit.proved;
    if (!both_roots && rank_of(last.best) < rank_of(first->best)) first->best = last.best;
    contacts.erase(contacts.begin() + static_cast<std::ptrdiff_t>(i));
  }
}

// Placing a finding takes microseconds, and whoever cancels is waiting. The rest stay undecided.
void shorten_if_cancelled(ElementHits& trace, const solver::Budget& budget) {
  constexpr std::size_t kMostFindings = 2000;
  const auto& cancelled = budget.options().cancelled;
  if (trace.element_hits.size() <= kMostFindings || !budget.is_stopped() || !cancelled ||
      !cancelled())
    return;
  Interval rest = Interval::empty();
  for (const ElementHit& element_hit : std::span(trace.element_hits).subspan(kMostFindings))
    rest = hull(rest, element_hit.patch_hit.reach[0]);
  trace.element_hits.resize(kMostFindings);
  trace.unsearched.push_back(rest);
}

}  // namespace

Contacts gather_contacts(const CurveQuery& query, ElementHits trace, solver::Budget& budget,
                         Seams seams) {
  shorten_if_cancelled(trace, budget);
  Contacts result;
  result.undecided = std::move(trace.unsearched);
  for (const UndecidedRange& gap : trace.gaps) result.undecided.push_back(gap.range);

  result.contacts.reserve(trace.element_hits.size());
  ContactBuilder gatherer(query, trace, budget, result);
  solver::for_each_cluster(
      std::span(trace.element_hits),
      [](const ElementHit& element_hit) { return element_hit.patch_hit.reach[0]; },
      [&](const ElementHit& one, const ElementHit& other) {
        return one.element == other.element &&
               joined_on_b(query.b.elements()[one.element].geometry, one.patch_hit.reach[1],
                           other.patch_hit.reach[1]);
      },
      [&](std::span<const ElementHit> element_hits) { gatherer.add(element_hits); });
  if (seams == Seams::joined) join_across_seam(query, result.contacts);
  return result;
}

}  // namespace rootbox::adapters
