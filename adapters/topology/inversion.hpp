// Point inversion on a spline that lies on a primitive: from a point of the primitive to the
// spline's own parameters.
#pragma once

#include <optional>

#include "topology/model.hpp"

namespace rootbox::adapters {

/// The place of an element at a point of its `recognised_primitive`. Empty only if it is proved
/// that the element has none there, within its trimming.
std::optional<Place> invert(const Model& model, std::size_t element, const Vec3& point);

}  // namespace rootbox::adapters
