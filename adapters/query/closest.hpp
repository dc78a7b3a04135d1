// The queries `closest`, `clearance` and `project`: the least distance of two models, and whether
// one lies inside a solid of the other.
#pragma once

#include <span>
#include <vector>

#include "limits/budget.hpp"
#include "rootbox/distance.hpp"
#include "topology/model.hpp"

namespace rootbox::adapters {

Distance closest(const Model& a, const Model& b, const Options& options);
Clearance clearance(const Model& a, const Model& b, double limit, const Options& options);
/// One point of `project`.
Projection projection_of(const gp_Pnt& point, const Model& b, double tolerance,
                         solver::Budget& budget);

std::vector<Projection> project(std::span<const gp_Pnt> points, const Model& b,
                                const Options& options);

}  // namespace rootbox::adapters
