// Turns outside geometry into a fixed entity that constraints can refer to.
#pragma once

#include "sketch/model/definition.hpp"

namespace rootbox::adapters {

class Model;

/// The model's one point, curve or surface as a fixed entity, in the coordinates of `plane`. A
/// line, or a circle parallel to the plane, takes all the constraints of its kind. Throws Error
/// unless the model has exactly one such element.
Entity external_entity(const Model& model, const gp_Ax3& plane);

/// Extends the spline expression of an unbounded entity to all of the entity that lies in `box`, or
/// above or below it if `is_seen_from_above`. Returns false if nothing had to change.
bool extend_spline_expression(Entity& entity, Box3 box, bool is_seen_from_above);

}  // namespace rootbox::adapters
