#include "intersection/hit_recorder.hpp"

#include <algorithm>

#include "simd/kernels.hpp"

namespace rootbox::adapters {

using solver::PatchHit;
using solver::Side;

void HitRecorder::meet(const Piece& a, std::size_t element, const Piece& b, double tolerance) {
  finder_.find(a.patch, b.patch, tolerance, budget_);
  for (const PatchHit& patch_hit : finder_.hits()) {
    record(a, element, b, patch_hit);
    const ElementHit& element_hit = trace_.element_hits.back();
    if (!patch_hit.proved &&
        is_blurred(element_hit, a.patch.point_error() + b.patch.point_error(), tolerance))
      trace_.gaps.push_back({element, element_hit.patch_hit.reach[0]});
  }
  for (const solver::Cell& cell : finder_.pending()) {
    const Side side = query_.b.locate(element, b.spans[0].over(cell[1]), b.spans[1].over(cell[2]));
    if (side != Side::outside) trace_.gaps.push_back({element, a.spans[0].over(cell[0])});
  }
}

// A contact is within the tolerance only up to the pieces' errors. Where those are far above it,
// the contact could hide separate hits. Large coordinates excuse an error, unless the search chose
// them.
bool HitRecorder::is_blurred(const ElementHit& contact, double error, double tolerance) const {
  constexpr double kMostTolerances = 10;
  constexpr double kShareOfCoordinates = 1e-11;
  const bool are_endless =
      query_.a.is_endless(query_.source) && query_.b.is_endless(contact.element);
  return error > kMostTolerances * std::max(tolerance, kDefaultTolerance) +
                     (are_endless ? 0 : kShareOfCoordinates * length(contact.on_a));
}

void HitRecorder::finish(const Piece& a) {
  trace_.searched = hull(trace_.searched, a.spans[0].covered());
  if (budget_.is_stopped()) trace_.unsearched.push_back(a.spans[0].covered());
}

void HitRecorder::record(const Piece& a, std::size_t element, const Piece& b,
                         const PatchHit& local) {
  // Each growth moves them all.
  if (trace_.element_hits.size() == trace_.element_hits.capacity())
    trace_.element_hits.reserve(3 + 6 * trace_.element_hits.size());
  ElementHit& element_hit = trace_.element_hits.emplace_back();
  element_hit.element = element;
  element_hit.on_a = point_at(a.patch, {local.at[0], 0});
  element_hit.on_b = point_at(b.patch, {local.at[1], local.at[2]});
  PatchHit& patch_hit = element_hit.patch_hit = local;
  const std::array spans{a.spans.data(), b.spans.data(), &b.spans[1]};
  for (std::size_t j = 0; j < spans.size(); ++j) {
    const Span& span = *spans[j];
    const Span::Known known{local.at[j], span.at(local.at[j])};
    patch_hit.at[j] = known.value;
    patch_hit.enclosure[j] = span.over(local.proved ? local.enclosure[j] : local.at[j], known);
    patch_hit.reach[j] =
        local.proved && j > 0 ? span.over(local.reach[j], known) : span.over(local.reach[j]);
    element_hit.is_on_patch_boundary =
        element_hit.is_on_patch_boundary || local.enclosure[j].high >= 1 ||
        (local.enclosure[j].low <= 0 && local.enclosure[j].width() > 0);
  }
  const Element& of_b = query_.b.elements()[element];
  if (of_b.is_flipped()) patch_hit.sense = -patch_hit.sense;
  element_hit.side = query_.b.locate(element, patch_hit.enclosure[1], patch_hit.enclosure[2]);
  element_hit.may_reach_face =
      !local.proved && !local.is_near_miss && element_hit.side == Side::outside &&
      query_.b.locate(element, patch_hit.reach[1], patch_hit.reach[2]) != Side::outside;
}

}  // namespace rootbox::adapters
