#pragma once

#include "sketch/model/definition.hpp"

namespace rootbox::adapters {

/// Of the curves as drawn, but for those that are construction or external. Throws Error if one has
/// no size.
SketchShapes shapes_of(const SketchDefinition& definition);

}  // namespace rootbox::adapters
