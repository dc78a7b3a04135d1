#include "intersection/hit_recorder.hpp"

#include <algorithm>

#include "intersect/circle_primitive.hpp"
#include "simd/kernels.hpp"
#include "topology/inversion.hpp"

namespace rootbox::adapters {

using solver::PatchHit;
using solver::Side;

HitRecorder::HitRecorder(const CurveQuery& query, solver::Budget& budget)
    : query_(query), budget_(budget) {
  const Curve* curve = query.curve().geometry.curve();
  const Conic* conic = curve != nullptr ? curve->conic() : nullptr;
  if (conic != nullptr && conic->kind == Conic::Kind::line)
    line_ = {middle(conic->origin), middle(conic->x), {}};
  if (conic != nullptr && conic->kind == Conic::Kind::ellipse)
    circle_ = query.a.primitive(query.source);
}

void HitRecorder::intersect(const Piece& a, const solver::FatLine& fat_line, std::size_t element,
                            double tolerance) {
  if (line_ && intersect_in_closed_form(a, element, tolerance)) return;
  if (circle_ != nullptr && intersect_as_arc(a, element, tolerance)) return;
  query_.b.find_pieces(element, fat_line,
                       [&](const Piece& b) { intersect(a, element, b, tolerance); });
}

bool HitRecorder::intersect_in_closed_form(const Piece& a, std::size_t element, double tolerance) {
  const solver::Primitive* exact = query_.b.primitive(element);
  const Element& of_b = query_.b.element(element);
  // A recognised primitive reaches past its spline, so only the border tells where that ends.
  const bool has_border = of_b.is_border || of_b.has_outer_loop();
  const solver::Primitive* primitive =
      exact == nullptr && has_border ? query_.b.recognised_primitive(element) : exact;
  if (primitive == nullptr) return false;
  const Span& span = a.spans[0];
  if (const Interval range = span.window == Interval(0, 1) ? span.range : span.covered();
      range != line_->range) {
    const Conic& line = *query_.curve().geometry.curve()->conic();
    line_->range = range;
    line_->error =
        solver::padded(length(radius(line.origin)) + range.magnitude() * length(radius(line.x)) +
                       4 * solver::kRoundoff * farthest(line.origin));
  }
  // Whether the curve passes through an edge of a face is for the faces to say.
  const bool counts = !of_b.is_border && primitive->kind != solver::Primitive::Kind::point;
  if (line_->range.width() == 0 || !budget_.spend() ||
      !find_segment_hits(
          *line_, *primitive, tolerance,
          counts ? solver::CurveCrossings::proved : solver::CurveCrossings::as_contacts,
          closed_form_hits_))
    return false;
  if (exact == nullptr) return record_on_spline(element, *primitive);
  for (const PatchHit& hit : closed_form_hits_) {
    ElementHit& element_hit = add_hit(element, hit);
    element_hit.on_a = line_->origin + hit.at[0] * line_->direction;
    element_hit.on_b = primitive->point({hit.at[1], hit.at[2]});
    if (!hit.is_root()) element_hit.patch_hit.enclosure = {hit.at[0], hit.at[1], hit.at[2]};
    locate(element_hit);
  }
  return true;
}

bool HitRecorder::intersect_as_arc(const Piece& a, std::size_t element, double tolerance) {
  const solver::Primitive* primitive = query_.b.primitive(element);
  if (primitive == nullptr) return false;
  const Interval distances = distances_of_circle(*circle_, *primitive);
  if (distances.mignitude() > solver::kToleranceBand * tolerance) return true;
  // Only a face's border tells where the arc leaves it.
  if (distances.magnitude() > tolerance ||
      (primitive->is_surface() && !query_.b.element(element).has_outer_loop()) ||
      !budget_.spend() ||
      !find_arc_overlaps(*circle_, a.spans[0].covered(), *primitive, tolerance, closed_form_hits_))
    return false;
  for (const PatchHit& hit : closed_form_hits_) {
    ElementHit& element_hit = add_hit(element, hit);
    element_hit.on_a = circle_->point({hit.at[0], 0});
    element_hit.on_b = primitive->point({hit.at[1], hit.at[2]});
    element_hit.patch_hit.enclosure = {hit.at[0], hit.at[1], hit.at[2]};
    locate(element_hit);
  }
  return true;
}

// Takes the hits of the line from the primitive to the spline that lies on it. A root needs an
// enclosure in the spline's parameters, and is quick to find there, so it is left to the patches.
bool HitRecorder::record_on_spline(std::size_t element, const solver::Primitive& primitive) {
  if (std::ranges::any_of(closed_form_hits_, &PatchHit::is_root)) return false;
  const ParametricGeometry& spline = query_.b.element(element).geometry;
  const std::size_t known = found_.element_hits.size();
  for (const PatchHit& hit : closed_form_hits_) {
    const Vec3 point = primitive.point({hit.at[1], hit.at[2]});
    const auto [place, is_decided] = invert(query_.b, element, point);
    if (!place && !(is_decided && primitive.is_surface())) {
      found_.element_hits.resize(known);
      return false;
    }
    const auto [u, v] = place ? place->parameters : solver::middle(spline.ranges());
    ElementHit& element_hit = add_hit(element, hit);
    element_hit.on_a = line_->origin + hit.at[0] * line_->direction;
    element_hit.on_b = place ? place->point : point;
    element_hit.patch_hit.at = {hit.at[0], u, v};
    element_hit.patch_hit.enclosure = {hit.at[0], u, v};
    // The two ends of an overlap are one contact.
    element_hit.patch_hit.reach = {hit.reach[0], hit.is_in_overlap() ? spline.ranges()[0] : u, v};
    element_hit.side = place ? query_.b.locate(element, u, v) : Side::outside;
    element_hit.may_reach_face = !place;
  }
  return true;
}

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

ElementHit& HitRecorder::add_hit(std::size_t element, const PatchHit& hit) {
  // Element hits are large and each reallocation moves them all, so the list grows in big steps.
  constexpr std::size_t kFirstCapacity = 3;
  constexpr std::size_t kGrowth = 6;
  if (found_.element_hits.size() == found_.element_hits.capacity())
    found_.element_hits.reserve(kFirstCapacity + kGrowth * found_.element_hits.size());
  ElementHit& element_hit = found_.element_hits.emplace_back();
  element_hit.element = element;
  element_hit.patch_hit = hit;
  return element_hit;
}

void HitRecorder::record(const Piece& a, std::size_t element, const Piece& b,
                         const PatchHit& local) {
  ElementHit& element_hit = add_hit(element, local);
  element_hit.on_a = point_at(a.patch, {local.at[0], 0});
  element_hit.on_b = point_at(b.patch, {local.at[1], local.at[2]});
  PatchHit& patch_hit = element_hit.patch_hit;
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
  locate(element_hit);
}

// Turns the sense as the face is turned, and tells where the hit lies on the face.
void HitRecorder::locate(ElementHit& element_hit) const {
  const std::size_t element = element_hit.element;
  PatchHit& patch_hit = element_hit.patch_hit;
  const Element& of_b = query_.b.element(element);
  if (of_b.is_flipped()) patch_hit.sense = -patch_hit.sense;
  element_hit.side = query_.b.locate(element, patch_hit.enclosure[1], patch_hit.enclosure[2]);
  element_hit.may_reach_face =
      !patch_hit.is_root() && !patch_hit.is_near_miss() && element_hit.side == Side::outside &&
      query_.b.locate(element, patch_hit.reach[1], patch_hit.reach[2]) != Side::outside;
}

}  // namespace rootbox::adapters
