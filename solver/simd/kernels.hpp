// The tuned loops over a net of poles, for code that is compiled only once.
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

/// Walks downhill from `start` to a point of the patch that is nearest to `target` among its
/// neighbours. It only suggests a point: another may be nearer.
Parameters nearby_foot(const Patch& patch, const Vec3& target, const Parameters& start);

/// What `cut_net` does, into another net. An empty net stays empty.
void cut_quickly(std::span<const Pole> net, Degrees degrees, const Square& cell,
                 std::vector<Pole>& part);

}  // namespace rootbox::solver
