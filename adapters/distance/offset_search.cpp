#include "distance/offset_search.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "distance/bounds/offset_distance.hpp"

namespace rootbox::adapters {
namespace {

using solver::Parameters;

bool is_offset_of(const Offset& offset, const Spline& spline) {
  const auto* base = std::get_if<Spline>(&offset.base->shape());
  return base != nullptr && base->place.is_identity() && offset.place == spline.place &&
         offset.place.isometry().has_value() && *base->net == *spline.net &&
         std::ranges::all_of(base->net->bases, &Basis::is_smooth);
}

bool keeps_its_distance(const Offset& offset, const Ranges& on_base, const Ranges& on_offset,
                        SearchState& state) {
  const auto& [along_u, along_v] = std::get<Spline>(offset.base->shape()).net->bases;
  const std::vector<Piece> pieces = offset.base->pieces({along_u.domain(), along_v.domain()});
  std::vector<solver::SplinePatch> patches;
  for (const Piece& piece : pieces)
    patches.push_back({&piece.patch, {piece.spans[0].covered(), piece.spans[1].covered()}});
  const auto period = [](const Basis& basis) {
    return basis.periodic ? basis.domain().width() : 0;
  };
  return keeps_offset_distance(
      {patches, {period(along_u), period(along_v)}, on_base, on_offset, offset.distance},
      state.incumbent.tolerance(), state.budget);
}

// Parameters that lie inside both faces, from a sequence that fills the common ranges evenly.
template <class IsOnBoth>
std::optional<Parameters> common_parameters(const Ranges& a, const Ranges& b, IsOnBoth is_on_both) {
  const Ranges both{intersection(a[0], b[0]), intersection(a[1], b[1])};
  if (!(both[0].width() > 0 && both[1].width() > 0)) return std::nullopt;
  constexpr int kTries = 256;
  for (int k = 0; k < kTries; ++k) {
    const auto at = [&](std::size_t j, double step) {
      return std::lerp(both[j].low, both[j].high, std::fmod(0.5 + k * step, 1));
    };
    const Parameters tried{at(0, std::numbers::phi), at(1, std::numbers::sqrt2)};
    if (is_on_both(tried)) return tried;
  }
  return std::nullopt;
}

// The point of the base, and that of the offset.
std::array<Vec3, 2> points_at(const Offset& offset, const Parameters& at) {
  const Ranges& ranges = offset.base->ranges();
  const auto holds = [&](const Piece& piece) {
    return piece.spans[0].covered().contains(at[0]) && piece.spans[1].covered().contains(at[1]);
  };
  const std::vector<Piece> pieces =
      offset.base->pieces({hull(ranges[0], at[0]), hull(ranges[1], at[1])});
  const Piece& piece = *std::ranges::find_if(pieces, holds);
  const auto share = [&](std::size_t j) { return piece.spans[j].window_of(at[j]).low; };
  std::array<Vec3, 2> tangents;
  const Vec3 point = piece.patch.point(share(0), share(1), tangents);
  const Vec3 normal = cross(tangents[0], tangents[1]);
  return {middle(offset.place.point(box_of(point))),
          middle(offset.place.point(box_of(point + offset.distance / length(normal) * normal)))};
}

// `base` is the index of the model that holds the spline.
bool search_wall(std::size_t base, std::array<std::size_t, 2> elements, SearchState& state) {
  const auto geometry = [&](std::size_t i) -> const ParametricGeometry& {
    return state.models[i]->element(elements[i]).geometry;
  };
  const auto* spline = std::get_if<Spline>(&geometry(base).shape());
  const auto* offset = std::get_if<Offset>(&geometry(1 - base).shape());
  if (spline == nullptr || offset == nullptr || !is_offset_of(*offset, *spline)) return false;
  const std::optional<Parameters> at =
      common_parameters(geometry(0).ranges(), geometry(1).ranges(), [&](const Parameters& tried) {
        return state.models[0]->locate(elements[0], tried[0], tried[1]) == solver::Side::inside &&
               state.models[1]->locate(elements[1], tried[0], tried[1]) == solver::Side::inside;
      });
  if (!at ||
      !keeps_its_distance(*offset, geometry(base).ranges(), geometry(1 - base).ranges(), state))
    return false;

  const double distance = std::abs(offset->distance);
  const double error =
      offset->place.is_identity()
          ? 0
          : offset->place.isometry()->error_within(farthest(offset->base->bounds()) + distance);
  state.incumbent.close(distance - error);
  state.incumbent.add_continuum(distance);
  solver::LocalMinimum minimum;
  minimum.points = points_at(*offset, *at);
  minimum.distance = distance;
  for (std::size_t k = 0; k < 2; ++k) {
    const std::size_t i = k == 0 ? base : 1 - base;
    minimum.extents[k] = state.models[i]->bounds(elements[i]);
    minimum.neighbourhoods[k] = {solver::OrientedBox::around(minimum.extents[k])};
  }
  state.incumbent.add(minimum);
  state.collect(base == 1, [&](const solver::LocalMinimum& found, Candidate& candidate) {
    candidate.places[base] = {elements[base], *at, found.points[0]};
    candidate.places[1 - base] = {elements[1 - base], *at, found.points[1]};
  });
  return true;
}

}  // namespace

bool search_against_offset(std::array<std::size_t, 2> elements, SearchState& state) {
  return search_wall(0, elements, state) || search_wall(1, elements, state);
}

}  // namespace rootbox::adapters
