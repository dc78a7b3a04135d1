#include "topology/inversion.hpp"

#include "intersect/patch_intersector.hpp"
#include "simd/kernels.hpp"

namespace rootbox::adapters {
namespace {

// Offers the places of the patch within `reach` of the point to `accept(parameters)`, until it
// takes one. False if part of the patch is left unsearched.
template <class Accept>
bool search_preimages(const Patch& patch, const Vec3& point, double reach, Accept accept) {
  const Options unlimited;
  solver::Budget budget(unlimited);
  solver::PatchIntersector intersector;
  intersector.find(Patch::segment(box_of(point), box_of(point)), patch, reach, budget);
  for (const solver::PatchHit& hit : intersector.hits()) {
    if (!hit.is_near_miss() && accept({hit.at[1], hit.at[2]})) return true;
  }
  return intersector.pending().empty();
}

}  // namespace

// At a seam, several pieces hold the point.
Inversion invert(const Model& model, std::size_t element, const Vec3& point) {
  const solver::Primitive& primitive = *model.recognised_primitive(element);
  const double reach = 2 * primitive.error_within(length(point - primitive.origin));
  std::optional<Place> result;
  bool is_whole = true;
  // Newton's method nearly always finds the place, but only the search proves that there is none.
  for (const bool searches : {false, true}) {
    model.find_pieces_where(
        element,
        [&](const solver::CentredBox& box) { return !result && box.distance_to(point) <= reach; },
        [&](std::size_t index) {
          if (result) return;
          const Piece& piece = model.pieces(element)[index];
          const Patch& patch = piece.patch;
          const double own_reach = reach + 4 * patch.point_error();
          const auto accept = [&](const solver::Parameters& at) {
            const solver::Parameters own{piece.spans[0].at(at[0]), piece.spans[1].at(at[1])};
            if (model.locate(element, own[0], own[1]) != solver::Side::outside)
              result = {element, own, point_at(patch, at)};
            return result.has_value();
          };
          if (searches) {
            is_whole &= search_preimages(patch, point, own_reach, accept);
            return;
          }
          const auto at = nearby_foot(patch, point, solver::middle(whole_square(patch)));
          if (length(point_at(patch, at) - point) <= own_reach) accept(at);
        });
  }
  return {result, is_whole || result.has_value()};
}

}  // namespace rootbox::adapters
