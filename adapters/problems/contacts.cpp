#include "problems/contacts.hpp"

#include <algorithm>
#include <tuple>

#include "search/clusters.hpp"

namespace rootbox::adapters {
namespace {

using solver::Side;

auto rank_of(const Finding& finding) {
  return std::tuple(finding.side == Side::outside, !finding.meeting.proved, finding.side,
                    finding.meeting.gap, finding.meeting.at);
}

bool reaches_an_end(Interval part, Interval range) {
  return part.low <= range.low || range.high <= part.high;
}

// A curve may pass one place twice, and the curve a then meets it twice. A surface's contacts are
// told apart along a alone, which joins them across seams and poles.
bool joined_on_b(const Form& b, Interval one, Interval other) {
  if (b.dimension() != Dimension::curve || one.meets(other)) return true;
  return reaches_an_end(one, b.ranges()[0]) && reaches_an_end(other, b.ranges()[0]);
}

double share_of(const Query& query, const Finding& root) {
  const Form& b = query.b.elements()[root.element].form;
  const solver::Cell ranges{query.curve().form.ranges()[0], b.ranges()[0], b.ranges()[1]};
  const auto share_at = [&](std::size_t j) {
    return reaches_an_end(root.meeting.enclosure[j], ranges[j]) ? 0.5 : 1;
  };
  if (b.dimension() == Dimension::point) return 0;
  if (root.side != Side::inside) return share_at(0) * 0.5;
  return share_at(0) * share_at(1) * (b.dimension() == Dimension::surface ? share_at(2) : 1);
}

Evidence evidence_of(const Query& query, std::span<const Finding> findings) {
  Evidence evidence;
  // Whether a passes through an edge of a face is for the faces to say.
  if (query.b.elements()[findings[0].element].is_border) return evidence;
  for (std::size_t i = 0; i < findings.size(); ++i) {
    const solver::Meeting& meeting = findings[i].meeting;
    // A root on a knot is proved from each piece that ends there.
    const auto is_same_root = [&](const Finding& earlier) {
      return earlier.meeting.proved &&
             std::ranges::equal(earlier.meeting.enclosure, meeting.enclosure, &Interval::meets);
    };
    const bool counts = meeting.proved && std::ranges::none_of(findings.first(i), is_same_root);
    evidence.add({counts ? share_of(query, findings[i]) : 0, meeting.sense});
  }
  return evidence;
}

// At a tangency of order k the gap stays below a quarter of its range over 4^(-1/k) of the contact,
// and along an overlap over all of it. Mistaking one for the other only makes a result incomplete.
bool runs_along(std::span<const Finding> findings, Interval reach, double tolerance) {
  constexpr double kLeastLength = 64;  // In tolerances.
  constexpr double kLeastPart = 0.95;
  double least_gap = tolerance;
  for (const Finding& finding : findings) least_gap = std::min(least_gap, finding.meeting.gap);
  Interval level = Interval::empty();
  Box3 extent = solver::kNowhere;
  for (const Finding& finding : findings) {
    const solver::Meeting& meeting = finding.meeting;
    if (meeting.sense == Vec3{} && meeting.gap <= least_gap + (tolerance - least_gap) / 4) {
      level = hull(level, meeting.reach[0]);
      if (!meeting.proved) extent = hull(extent, finding.extent);
    }
  }
  return !extent.x.is_empty() && length(widths(extent)) > kLeastLength * tolerance &&
         level.width() >= kLeastPart * reach.width();
}

Contact contact_of(const Query& query, std::span<const Finding> findings) {
  Contact contact{*std::ranges::min_element(findings, {}, rank_of), Interval::empty(),
                  Interval::empty(), evidence_of(query, findings)};
  for (const Finding& finding : findings) {
    contact.reach = hull(contact.reach, finding.meeting.reach[0]);
    contact.reach_on_b = hull(contact.reach_on_b, finding.meeting.reach[1]);
    contact.may_hide_root = contact.may_hide_root || finding.may_hide_root;
  }
  return contact;
}

// Where a closes, its contacts at the last parameter are those at the first.
void join_across_seam(const Query& query, std::vector<Contact>& contacts) {
  const Form& a = query.curve().form;
  const Interval range = a.ranges()[0];
  const auto starts = [&](const Contact& c) { return c.reach.low <= range.low; };
  const auto ends = [&](const Contact& c) { return !starts(c) && c.reach.high >= range.high; };
  if (std::ranges::none_of(contacts, starts) || std::ranges::none_of(contacts, ends)) return;
  if (length(a.point(range.low) - a.point(range.high)) > query.tolerance()) return;

  for (std::size_t i = contacts.size(); i-- > 0;) {
    const Contact& last = contacts[i];
    if (!ends(last)) continue;
    const auto first = std::ranges::find_if(contacts, [&](const Contact& c) {
      return starts(c) && c.best.element == last.best.element &&
             joined_on_b(query.b.elements()[c.best.element].form, c.reach_on_b, last.reach_on_b);
    });
    if (first == contacts.end()) continue;
    first->evidence.add(last.evidence);
    first->may_hide_root = first->may_hide_root || last.may_hide_root;
    const bool both_roots = first->best.meeting.proved && last.best.meeting.proved;
    if (!both_roots && rank_of(last.best) < rank_of(first->best)) first->best = last.best;
    contacts.erase(contacts.begin() + static_cast<std::ptrdiff_t>(i));
  }
}

}  // namespace

std::vector<Contact> gather_contacts(const Query& query, Trace trace,
                                     std::vector<Interval>& undecided) {
  undecided = std::move(trace.unsearched);
  for (const Gap& gap : trace.gaps) undecided.push_back(gap.range);

  std::vector<Contact> contacts;
  solver::for_each_cluster(
      std::span(trace.findings), [](const Finding& finding) { return finding.meeting.reach[0]; },
      [&](const Finding& one, const Finding& other) {
        return one.element == other.element &&
               joined_on_b(query.b.elements()[one.element].form, one.meeting.reach[1],
                           other.meeting.reach[1]);
      },
      [&](std::span<const Finding> findings) {
        const Contact contact = contact_of(query, findings);
        const std::size_t element = contact.best.element;
        const bool unfinished = std::ranges::any_of(trace.gaps, [&](const Gap& gap) {
          return gap.element == element && gap.range.meets(contact.reach);
        });
        const bool off_the_face = contact.best.side == Side::outside && !contact.may_hide_root;
        if ((unfinished && !contact.evidence.proves_crossing()) ||
            (!off_the_face && runs_along(findings, contact.reach, query.tolerance(element)))) {
          undecided.push_back(contact.reach);
        } else {
          contacts.push_back(contact);
        }
      });
  join_across_seam(query, contacts);
  return contacts;
}

}  // namespace rootbox::adapters
