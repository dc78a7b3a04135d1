// Point inversion on a spline that lies on a primitive: from a point of the primitive to the
// spline's own parameters.
#pragma once

#include <optional>

#include "topology/model.hpp"

namespace rootbox::adapters {

/// The place of an element at a point of its `recognised_primitive`, or empty if it has none there
/// within its trimming. That is proved, unless the search reaches its cap on cells or contacts.
std::optional<Place> invert(const Model& model, std::size_t element, const Vec3& point);

}  // namespace rootbox::adapters
