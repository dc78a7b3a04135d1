// Evaluation, point projection and subdivision of patches, for callers that are compiled only once.
// Each call picks the vector code for this processor.
#pragma once

#include <span>
#include <vector>

#include "bezier/jet.hpp"

namespace rootbox::solver {

/// What `Patch::point` gives, up to rounding.
Vec3 point_at(const Patch& patch, const Parameters& at);

/// The point is relative to the patch's origin. It errs by at most the patch's `point_error`, and
/// the first derivatives by `slope_error`.
SecondJet<Vec3> jet_at(const Patch& patch, const Parameters& at);

/// Walks downhill from `start` to a local minimum of the distance from `target`. This is a
/// heuristic: another point of the patch may be nearer.
Parameters nearby_foot(const Patch& patch, const Vec3& target, const Parameters& start);

/// Writes to `part` the net that `cut_net` would make of `net`. An empty net stays empty.
void cut_net_into(std::span<const Pole> net, Degrees degrees, const Square& cell,
                  std::vector<Pole>& part);

}  // namespace rootbox::solver
