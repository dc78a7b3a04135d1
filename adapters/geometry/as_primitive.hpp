// The primitive that a point, curve or surface is, with the same parameters.
#pragma once

#include <optional>

#include "geometry/parametric_geometry.hpp"
#include "primitive/primitive.hpp"

namespace rootbox::adapters {

/// How far geometry may be from the primitive that stands for it. Twice this, twice over, must fit
/// into the default tolerance beside the precision of a search.
inline constexpr double kLargestDeviation = 1e-7 / 16;

solver::Primitive point_primitive(const Box3& point);

/// The placement must be an isometry.
solver::Primitive placed(solver::Primitive primitive, const Placement& place);

/// Empty for any other class, for a placement that scales or shears, and for a surface whose ranges
/// pass through its axis.
/// `margin` is the share of their widths by which a face's ranges were widened.
std::optional<solver::Primitive> as_primitive(const ParametricGeometry& geometry, double margin);

}  // namespace rootbox::adapters
