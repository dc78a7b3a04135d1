// The queries that intersect curves with a model: two operands, a batch of rays, and a point in a
// solid.
#pragma once

#include <gp_Ax1.hxx>
#include <optional>
#include <span>
#include <vector>

#include "rootbox/classification.hpp"
#include "rootbox/intersection.hpp"
#include "topology/model.hpp"

namespace rootbox::adapters {

/// Either operand may have faces or surfaces, but not both. Throws Error if both do, if they lie in
/// different spaces, or if the options are invalid.
Intersection intersect(const Model& a, const Model& b, const Options& options,
                       std::optional<Method> method = {});

/// One result for each ray. A ray that a limit left unsearched is pending as a whole.
std::vector<Intersection> shoot(std::span<const gp_Ax1> rays, const Model& b,
                                const Options& options);

/// Whether the point lies inside, outside or on the solids. Throws Error unless it is given a point
/// and a solid, or if an open solid nearby leaves the state unknown.
Classification classify(const Model& point, const Model& solids, const Options& options);

}  // namespace rootbox::adapters
