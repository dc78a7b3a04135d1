#include "distance/closest/primitive_recorder.hpp"

#include <algorithm>
#include <cmath>

namespace rootbox::solver {

void PrimitiveRecorder::find_foot(Witness& witness, const PrimitiveCell& cell) const {
  if (cell.sides[0] == Side::inside || patch_.holds(witness.at))
    witness.find_foot(target_, precision_);
}

PrimitiveWitness PrimitiveRecorder::probe_continuum(const PrimitiveCell& cell,
                                                    const std::function<Witness(double)>& probe) {
  Witness best = probe(0.5);
  find_foot(best, cell);
  const double distance = std::abs(best.elevation.distance);
  const double far = incumbent_.continuum_length(distance, patch_.patch->size());
  for (const double share : {0.13, 0.89}) {
    if (cell.square[0].width() + cell.square[1].width() == 0 ||
        (best.foot && incumbent_.has_continuum(distance)))
      break;
    Witness other = probe(share);
    if (length(other.point - best.point) <= far) break;
    if (std::abs(other.elevation.distance) > distance + precision_) continue;
    find_foot(other, cell);
    if (!other.foot) continue;
    if (best.foot && std::abs(std::abs(other.elevation.distance) - distance) <=
                         incumbent_.continuum_precision(sets_.noise()))
      incumbent_.add_continuum(distance);
    if (!best.foot) best = other;
  }
  return best;
}

void PrimitiveRecorder::record(const Witness& witness, const Square& part, double lower,
                               double slack) {
  const double distance = std::abs(witness.elevation.distance);
  if (witness.foot) {
    incumbent_.close(lower);
  } else {
    incumbent_.leave_to_edges(slack);
  }
  if (distance > incumbent_.reach()) return;
  const double spread = incumbent_.spread(distance);
  if (witness.foot && witness.has_many_feet(*target_.primitive, precision_, spread))
    incumbent_.add_continuum(distance);
  LocalMinimum minimum;
  minimum.at[0] = witness.at;
  minimum.points[0] = witness.point;
  minimum.distance = distance;
  const double size =
      length(witness.tangents[0]) * part[0].width() + length(witness.tangents[1]) * part[1].width();
  // At a pole or a repeated control point the tangents say nothing of a large part.
  constexpr double kSmallPart = 1e-2;
  if (size <= kLargestBall * spread && part[0].width() + part[1].width() < kSmallPart) {
    const double reach = std::max(spread, size / 2);
    minimum.extents[0] = widened(box_of(witness.point), reach);
    minimum.neighbourhoods[0] = {{witness.point, {}, reach}};
    const Parameters foot = target_.primitive->foot(witness.local);
    return add_minimum(minimum, witness, {foot[0], foot[1]}, *target_.primitive, incumbent_);
  }
  // What reaches past the primitive's ends would join places that they keep apart.
  sets_.cut(part);
  const Square shares = sets_.over_ranges();
  const Parameters low = point_of(part, {shares[0].low, shares[1].low});
  const Parameters high = point_of(part, {shares[0].high, shares[1].high});
  const Square within{Interval(low[0], high[0]), Interval(low[1], high[1])};
  if (within != part) sets_.cut(within);
  Box3 box = kEmptyBox;
  for (const Vec3& point : sets_.points())
    box = hull(box, box_of(target_.primitive->global_vector(point)));
  minimum.extents[0] = widened(box + box_of(target_.primitive->origin), spread + sets_.noise());
  minimum.neighbourhoods[0] = Neighbourhood::of_cell(*patch_.patch, within, spread + sets_.noise());
  add_minimum(minimum, witness, sets_.feet(), *target_.primitive, incumbent_);
}

}  // namespace rootbox::solver
