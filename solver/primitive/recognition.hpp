// Recognises splines that are primitives in disguise, as IGES and many exporters write them. A few
// points and normals suggest the primitive. The Bernstein coefficients of its level sets on every
// patch then prove how far the spline deviates from it.
#pragma once

#include <optional>
#include <span>

#include "primitive/primitive.hpp"

namespace rootbox::solver {

/// A primitive whose ranges hold the feet of all points of the patches, if one is proved to be
/// within `deviation` of them.
std::optional<Primitive> recognise(std::span<const Patch* const> patches, double deviation);

}  // namespace rootbox::solver
