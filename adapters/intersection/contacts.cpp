#include "intersection/contacts.hpp"

#include <algorithm>
#include <optional>
#include <tuple>

#include "intersection/overlaps.hpp"
#include "spatial/clusters.hpp"

namespace rootbox::adapters {
namespace {

using solver::Side;

auto rank_of(const Finding& finding) {
  return std::tuple(finding.meeting.is_halo, finding.side == Side::outside, !finding.meeting.proved,
                    finding.side, finding.meeting.gap, finding.meeting.at);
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

Evidence::Shares shares_of(const Query& query, const Finding& root) {
  const Form& b = query.b.elements()[root.element].form;
  if (b.dimension() == Dimension::point) return {};
  const solver::Cell& at = root.meeting.enclosure;
  double share = reaches_an_end(at[1], b.ranges()[0]) ? 0.5 : 1;
  if (b.dimension() == Dimension::surface && reaches_an_end(at[2], b.ranges()[1])) share /= 2;
  if (root.side != Side::inside) share = 0.5;
  const Interval range = query.curve().form.ranges()[0];
  return {at[0].low > range.low ? share : 0, at[0].high < range.high ? share : 0};
}

// `is_cut_short`: the search may not have reached the piece next to a root.
Evidence evidence_of(const Query& query, std::span<const Finding> findings, bool is_cut_short) {
  Evidence evidence;
  // Whether a passes through an edge of a face is for the faces to say.
  if (query.b.elements()[findings[0].element].is_border) return evidence;
  for (std::size_t i = 0; i < findings.size(); ++i) {
    const solver::Meeting& meeting = findings[i].meeting;
    if (meeting.is_sampled) continue;
    // A root on a knot is proved from each piece that ends there.
    const auto is_same_root = [&](const Finding& earlier) {
      return earlier.meeting.proved &&
             std::ranges::equal(earlier.meeting.enclosure, meeting.enclosure, &Interval::meets);
    };
    const bool counts = meeting.proved && !(is_cut_short && findings[i].is_on_rim) &&
                        std::ranges::none_of(findings.first(i), is_same_root);
    evidence.add({counts ? shares_of(query, findings[i]) : Evidence::Shares(), meeting.sense});
  }
  return evidence;
}

Contact contact_of(const Query& query, std::span<const Finding> findings, bool is_cut_short) {
  Contact contact{*std::ranges::min_element(findings, {}, rank_of), Interval::empty(),
                  Interval::empty(), evidence_of(query, findings, is_cut_short)};
  for (const Finding& finding : findings) {
    contact.reach = hull(contact.reach, finding.meeting.reach[0]);
    contact.reach_on_b = hull(contact.reach_on_b, finding.meeting.reach[1]);
  }
  return contact;
}

// The gaps of a trace, for looking up. A search that is stopped can leave thousands.
class Gaps {
 public:
  explicit Gaps(std::vector<Gap> gaps) : gaps_(std::move(gaps)) {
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
  static std::pair<std::size_t, double> start_of(const Gap& gap) {
    return {gap.element, gap.range.low};
  }

  std::vector<Gap> gaps_;  // Each reaches as far as any before it on its element.
};

// Makes a contact of each cluster of findings.
class Gatherer {
 public:
  Gatherer(const Query& query, const Trace& trace, solver::Budget& budget, Gathered& result)
      : query_(query),
        trace_(trace),
        gaps_(trace.gaps),
        budget_(budget),
        result_(result),
        undecided_(result.undecided) {}

  void add(std::span<const Finding> findings) {
    const Contact contact = contact_of(query_, findings, !undecided_.empty());
    const std::size_t element = contact.best.element;
    if (gaps_.meet(element, contact.reach) && !contact.evidence.proves_crossing()) {
      undecided_.push_back(contact.reach);
      return;
    }
    if (contact.best.meeting.is_halo) return;
    if (findings.size() > 1) {
      if (const auto stretch = shared_stretch(findings, query_.tolerance(element)))
        return result_.stretches.push_back(*stretch);
    }
    result_.contacts.push_back(contact);
    if (contact.best.side == Side::outside &&
        std::ranges::any_of(findings, &Finding::may_reach_face)) {
      const std::optional<Contact> on_border = nearest_on_border(contact);
      if (on_border && !is_traced(*on_border)) result_.contacts.push_back(*on_border);
    }
  }

 private:
  // A contact that has a point outside its face has one inside only if it reaches the trimming.
  std::optional<Contact> nearest_on_border(const Contact& contact) {
    const Trace border = trace_border(query_, contact.best.element, contact.reach, budget_);
    for (const Gap& gap : border.gaps) undecided_.push_back(gap.range);
    const auto nearest = std::ranges::min_element(border.findings, {}, rank_of);
    if (nearest == border.findings.end() || nearest->meeting.is_halo) return std::nullopt;
    return contact_of(query_, {nearest, 1}, false);
  }

  // Whether the trace has this contact already, or one that stands for it.
  [[nodiscard]] bool is_traced(const Contact& on_border) const {
    return std::ranges::any_of(trace_.findings, [&](const Finding& finding) {
      return finding.element == on_border.best.element && !finding.meeting.is_halo &&
             finding.meeting.reach[0].meets(on_border.reach);
    });
  }

  const Query& query_;
  const Trace& trace_;
  Gaps gaps_;
  solver::Budget& budget_;
  Gathered& result_;
  std::vector<Interval>& undecided_;
};

// Where a closes, its contacts at the last parameter are those at the first.
void join_across_seam(const Query& query, std::vector<Contact>& contacts) {
  const Interval range = query.curve().form.ranges()[0];
  const auto starts = [&](const Contact& c) { return c.reach.low <= range.low; };
  const auto ends = [&](const Contact& c) { return !starts(c) && c.reach.high >= range.high; };
  if (std::ranges::none_of(contacts, starts) || std::ranges::none_of(contacts, ends)) return;
  if (!query.is_closed()) return;

  for (std::size_t i = contacts.size(); i-- > 0;) {
    const Contact& last = contacts[i];
    if (!ends(last)) continue;
    const auto first = std::ranges::find_if(contacts, [&](const Contact& c) {
      return starts(c) && c.best.element == last.best.element &&
             joined_on_b(query.b.elements()[c.best.element].form, c.reach_on_b, last.reach_on_b);
    });
    if (first == contacts.end()) continue;
    first->evidence.add(last.evidence);

    const bool both_roots = first->best.meeting.proved && last.best.meeting.proved;
    if (!both_roots && rank_of(last.best) < rank_of(first->best)) first->best = last.best;
    contacts.erase(contacts.begin() + static_cast<std::ptrdiff_t>(i));
  }
}

// Placing a finding takes microseconds, and whoever cancels is waiting. The rest stay undecided.
void shorten_if_cancelled(Trace& trace, const solver::Budget& budget) {
  constexpr std::size_t kMostFindings = 2000;
  const auto& cancelled = budget.options().cancelled;
  if (trace.findings.size() <= kMostFindings || !budget.is_stopped() || !cancelled || !cancelled())
    return;
  Interval rest = Interval::empty();
  for (const Finding& finding : std::span(trace.findings).subspan(kMostFindings))
    rest = hull(rest, finding.meeting.reach[0]);
  trace.findings.resize(kMostFindings);
  trace.unsearched.push_back(rest);
}

}  // namespace

Gathered gather_contacts(const Query& query, Trace trace, solver::Budget& budget, Seams seams) {
  shorten_if_cancelled(trace, budget);
  Gathered result;
  result.undecided = std::move(trace.unsearched);
  for (const Gap& gap : trace.gaps) result.undecided.push_back(gap.range);

  result.contacts.reserve(trace.findings.size());
  Gatherer gatherer(query, trace, budget, result);
  solver::for_each_cluster(
      std::span(trace.findings), [](const Finding& finding) { return finding.meeting.reach[0]; },
      [&](const Finding& one, const Finding& other) {
        return one.element == other.element &&
               joined_on_b(query.b.elements()[one.element].form, one.meeting.reach[1],
                           other.meeting.reach[1]);
      },
      [&](std::span<const Finding> findings) { gatherer.add(findings); });
  if (seams == Seams::joined) join_across_seam(query, result.contacts);
  return result;
}

}  // namespace rootbox::adapters
