#include "intersection/hit_recorder.hpp"

#include <algorithm>

#include "simd/kernels.hpp"

namespace rootbox::adapters {

using solver::Meeting;
using solver::Side;

void Recorder::meet(const Piece& a, std::size_t element, const Piece& b, double tolerance) {
  finder_.find(a.patch, b.patch, tolerance, budget_);
  for (const Meeting& meeting : finder_.meetings()) {
    record(a, element, b, meeting);
    const Finding& finding = trace_.findings.back();
    if (!meeting.proved &&
        is_blurred(finding, a.patch.point_error() + b.patch.point_error(), tolerance))
      trace_.gaps.push_back({element, finding.meeting.reach[0]});
  }
  for (const solver::Cell& cell : finder_.pending()) {
    const Side side = query_.b.locate(element, b.spans[0].over(cell[1]), b.spans[1].over(cell[2]));
    if (side != Side::outside) trace_.gaps.push_back({element, a.spans[0].over(cell[0])});
  }
}

// A contact is within the tolerance only up to the pieces' errors. Where those are far above it,
// the contact could hide separate hits. Large coordinates excuse an error, unless the search chose
// them.
bool Recorder::is_blurred(const Finding& contact, double error, double tolerance) const {
  constexpr double kMostTolerances = 10;
  constexpr double kShareOfCoordinates = 1e-11;
  const bool are_endless =
      query_.a.is_endless(query_.source) && query_.b.is_endless(contact.element);
  return error > kMostTolerances * std::max(tolerance, kDefaultTolerance) +
                     (are_endless ? 0 : kShareOfCoordinates * length(contact.on_a));
}

void Recorder::finish(const Piece& a) {
  trace_.searched = hull(trace_.searched, a.spans[0].covered());
  if (budget_.is_stopped()) trace_.unsearched.push_back(a.spans[0].covered());
}

void Recorder::record(const Piece& a, std::size_t element, const Piece& b, const Meeting& local) {
  // Each growth moves them all.
  if (trace_.findings.size() == trace_.findings.capacity())
    trace_.findings.reserve(3 + 6 * trace_.findings.size());
  Finding& finding = trace_.findings.emplace_back();
  finding.element = element;
  finding.on_a = point_at(a.patch, {local.at[0], 0});
  finding.on_b = point_at(b.patch, {local.at[1], local.at[2]});
  Meeting& meeting = finding.meeting = local;
  const std::array spans{a.spans.data(), b.spans.data(), &b.spans[1]};
  for (std::size_t j = 0; j < spans.size(); ++j) {
    const Span& span = *spans[j];
    const Span::Known known{local.at[j], span.at(local.at[j])};
    meeting.at[j] = known.value;
    meeting.enclosure[j] = span.over(local.proved ? local.enclosure[j] : local.at[j], known);
    meeting.reach[j] =
        local.proved && j > 0 ? span.over(local.reach[j], known) : span.over(local.reach[j]);
    finding.is_on_rim = finding.is_on_rim || local.enclosure[j].high >= 1 ||
                        (local.enclosure[j].low <= 0 && local.enclosure[j].width() > 0);
  }
  const Element& of_b = query_.b.elements()[element];
  if (of_b.is_flipped()) meeting.sense = -meeting.sense;
  finding.side = query_.b.locate(element, meeting.enclosure[1], meeting.enclosure[2]);
  finding.may_reach_face =
      !local.proved && !local.is_halo && finding.side == Side::outside &&
      query_.b.locate(element, meeting.reach[1], meeting.reach[2]) != Side::outside;
}

}  // namespace rootbox::adapters
