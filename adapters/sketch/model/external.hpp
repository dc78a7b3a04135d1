#pragma once

#include "sketch/model/definition.hpp"

namespace rootbox::adapters {

class Model;

/// One point, curve or surface as a fixed entity, in the coordinates of `plane`. A line and a
/// circle that is parallel to the plane take all the constraints of their kind. Throws Error if
/// there are several.
Entity external_entity(const Model& model, const gp_Ax3& plane);

/// Extends the track of an endless entity to all of it that lies in `box`. False if the entity
/// needs no change.
bool extend_spline_expression(Entity& entity, const Box3& box);

}  // namespace rootbox::adapters
