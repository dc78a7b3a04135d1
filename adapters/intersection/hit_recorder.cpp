#include "intersection/hit_recorder.hpp"

#include <algorithm>

#include "simd/kernels.hpp"

namespace rootbox::adapters {

using solver::PatchHit;
using solver::Side;

void HitRecorder::intersect(const Piece& a, std::size_t element, const Piece& b, double tolerance) {
  intersector_.find(a.patch, b.patch, tolerance, budget_);
  for (const PatchHit& patch_hit : intersector_.hits()) {
    record(a, element, b, patch_hit);
    const ElementHit& element_hit = found_.element_hits.back();
    if (!patch_hit.is_root() &&
        is_too_inexact(element_hit, a.patch.point_error() + b.patch.point_error(), tolerance))
      found_.undecided.push_back({element, element_hit.patch_hit.reach[0]});
  }
  for (const solver::Cell& cell : intersector_.pending()) {
    const Side side = query_.b.locate(element, b.spans[0].over(cell[1]), b.spans[1].over(cell[2]));
    if (side != Side::outside) found_.undecided.push_back({element, a.spans[0].over(cell[0])});
  }
}

// A contact is within the tolerance only up to the pieces' errors. Where the errors far exceed the
// tolerance, the contact could hide separate hits. An error in proportion to large coordinates is
// accepted, unless both operands are endless, when the search itself chose those coordinates.
bool HitRecorder::is_too_inexact(const ElementHit& contact, double error, double tolerance) const {
  constexpr double kMostTolerances = 10;         // A lower limit leaves more contacts undecided.
  constexpr double kShareOfCoordinates = 1e-11;  // Well above the relative error of a piece.
  const bool are_endless =
      query_.a.is_endless(query_.source) && query_.b.is_endless(contact.element);
  return error > kMostTolerances * std::max(tolerance, kDefaultTolerance) +
                     (are_endless ? 0 : kShareOfCoordinates * length(contact.on_a));
}

void HitRecorder::finish(const Piece& a) {
  found_.searched = hull(found_.searched, a.spans[0].covered());
  if (budget_.is_stopped()) found_.unsearched.push_back(a.spans[0].covered());
}

void HitRecorder::record(const Piece& a, std::size_t element, const Piece& b,
                         const PatchHit& local) {
  // Element hits are large and each reallocation moves them all, so the list grows in big steps.
  constexpr std::size_t kFirstCapacity = 3;
  constexpr std::size_t kGrowth = 6;
  if (found_.element_hits.size() == found_.element_hits.capacity())
    found_.element_hits.reserve(kFirstCapacity + kGrowth * found_.element_hits.size());
  ElementHit& element_hit = found_.element_hits.emplace_back();
  element_hit.element = element;
  element_hit.on_a = point_at(a.patch, {local.at[0], 0});
  element_hit.on_b = point_at(b.patch, {local.at[1], local.at[2]});
  PatchHit& patch_hit = element_hit.patch_hit = local;
  const std::array spans{a.spans.data(), b.spans.data(), &b.spans[1]};
  for (std::size_t j = 0; j < spans.size(); ++j) {
    const Span& span = *spans[j];
    const Span::Known known{local.at[j], span.at(local.at[j])};
    patch_hit.at[j] = known.value;
    patch_hit.enclosure[j] = span.over(local.is_root() ? local.enclosure[j] : local.at[j], known);
    patch_hit.reach[j] =
        local.is_root() && j > 0 ? span.over(local.reach[j], known) : span.over(local.reach[j]);
    element_hit.is_on_patch_boundary =
        element_hit.is_on_patch_boundary || local.enclosure[j].high >= 1 ||
        (local.enclosure[j].low <= 0 && local.enclosure[j].width() > 0);
  }
  const Element& of_b = query_.b.elements()[element];
  if (of_b.is_flipped()) patch_hit.sense = -patch_hit.sense;
  element_hit.side = query_.b.locate(element, patch_hit.enclosure[1], patch_hit.enclosure[2]);
  element_hit.may_reach_face =
      !local.is_root() && !local.is_near_miss() && element_hit.side == Side::outside &&
      query_.b.locate(element, patch_hit.reach[1], patch_hit.reach[2]) != Side::outside;
}

}  // namespace rootbox::adapters
