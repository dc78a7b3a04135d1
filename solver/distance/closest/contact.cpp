#include "distance/closest/contact.hpp"

#include <optional>

#include "intersect/patch_intersector.hpp"
#include "simd/kernels.hpp"

namespace rootbox::solver {

bool search_contact(const TrimmedPatch& a, const TrimmedPatch& b, Incumbent& incumbent,
                    Budget& budget) {
  // A distance this small cannot be told from zero.
  const double contact = incumbent.continuum_precision(0);
  if (!(incumbent.upper() <= contact && incumbent.reach() > 0) || !(a.is_curve() || b.is_curve()))
    return false;
  const std::size_t curve = a.is_curve() ? 0 : 1;
  const std::array patches{&a, &b};
  // A place is the same whether it is a tangency or an overlap.
  constexpr std::size_t kManyContacts = 64;
  PatchIntersector intersector(kManyContacts);
  intersector.find(*patches[curve]->patch, *patches[1 - curve]->patch, incumbent.reach(), budget);
  if (!intersector.pending().empty()) return false;
  incumbent.close(0);
  const double spread = incumbent.spread(0);
  const double far = incumbent.continuum_length(0, patches[curve]->patch->size());
  std::optional<Vec3> first_in_overlap;
  for (const PatchHit& hit : intersector.hits()) {
    LocalMinimum minimum;
    minimum.at[curve] = {hit.at[0], 0};
    minimum.at[1 - curve] = {hit.at[1], hit.at[2]};
    for (std::size_t i = 0; i < 2; ++i) {
      const Patch& patch = *patches[i]->patch;
      const Square whole = whole_square(patch);
      const Square reach =
          i == curve ? Square{hit.reach[0], 0} : Square{hit.reach[1], hit.reach[2]};
      const Square part{hull(intersection(reach[0], whole[0]), minimum.at[i][0]),
                        hull(intersection(reach[1], whole[1]), minimum.at[i][1])};
      minimum.points[i] = point_at(patch, minimum.at[i]);
      minimum.extents[i] = widened(patch.part(part).bounds(), spread);
      minimum.neighbourhoods[i] = Neighbourhood::of_cell(patch, part, spread);
      minimum.is_witnessed = minimum.is_witnessed && patches[i]->holds(minimum.at[i]);
    }
    minimum.distance = length(minimum.points[0] - minimum.points[1]);
    if (minimum.distance > incumbent.reach()) {
      // It lies in the tolerance band, and only joins its neighbours.
      minimum.distance = incumbent.upper();
      minimum.is_witnessed = false;
    }
    incumbent.add(minimum);
    if (!minimum.is_witnessed || !hit.is_in_overlap() || minimum.distance > contact) continue;
    if (!first_in_overlap) first_in_overlap = minimum.points[0];
    if (length(minimum.points[0] - *first_in_overlap) > far)
      incumbent.add_continuum(minimum.distance);
  }
  return true;
}

}  // namespace rootbox::solver
