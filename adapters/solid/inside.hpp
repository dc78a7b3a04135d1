// Whether a point lies inside a solid, by the parity of a ray's crossings.
//
// A solid is what its faces enclose, whichever way their normals point. An open solid has no
// defined inside.
#pragma once

#include <optional>
#include <string>

#include "limits/budget.hpp"
#include "rootbox/classification.hpp"
#include "topology/model.hpp"

namespace rootbox::adapters {

/// For a point that is not on the solid. Empty if the solid is open and its box holds the point, if
/// no ray had only proved crossings, or if a limit was reached.
std::optional<bool> is_inside(const Model& model, std::size_t solid, const Vec3& point,
                              double tolerance, solver::Budget& budget);

/// Where a point lies with respect to all of the model's solids.
State state_of(const Model& model, const Vec3& point, double tolerance, solver::Budget& budget);

/// Whether the normals of this shell point out of its solid. An open solid's normals are taken to
/// point out.
std::optional<bool> points_out(const Model& model, const SolidUse& use);

/// Whether the solid's faces leave a gap, or have no end.
bool is_open(const Model& model, std::size_t solid);

/// Names an open solid whose box meets `box`, and says where it is open.
std::optional<std::string> open_solid_near(const Model& model, const Box3& box);

}  // namespace rootbox::adapters
