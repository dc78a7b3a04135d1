// Inside and outside.
#pragma once

#include "problems/outcome.hpp"
#include "rootbox/classification.hpp"

namespace rootbox::adapters {

/// Tells of each hit and overlap on a solid whether the curve enters or leaves there.
void mark_passages(const Query& query, Outcome& outcome, solver::Budget& budget);

/// Where a point lies with respect to the model's solids.
State state_of(const Model& model, const Vec3& point, double tolerance, solver::Budget& budget);

}  // namespace rootbox::adapters
