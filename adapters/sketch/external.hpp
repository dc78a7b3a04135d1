#pragma once

#include "sketch/plan.hpp"

namespace rootbox::adapters {

class Model;

/// One point, curve or surface as a fixed entity, in the coordinates of `plane`. A line and a
/// circle that is parallel to the plane take all the constraints of their kind. Throws Error if
/// there are several.
Entity external_entity(const Model& model, const gp_Ax3& plane);

}  // namespace rootbox::adapters
