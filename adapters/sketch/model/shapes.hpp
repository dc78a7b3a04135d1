// Builds OCCT edges, wires and faces from the drawing of a sketch.
#pragma once

#include "sketch/model/definition.hpp"

namespace rootbox::adapters {

/// The shapes of all curves as drawn, except construction and external ones. Throws Error if a
/// curve is degenerate.
SketchShapes shapes_of(const SketchDefinition& definition);

}  // namespace rootbox::adapters
