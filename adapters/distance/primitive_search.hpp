// The closest pairs of two elements of which one is a primitive, so that only the other is
// subdivided.
#pragma once

#include "distance/search_state.hpp"

namespace rootbox::adapters {

/// A bare point against an element of the second model. False if that is no primitive.
bool project_onto_primitive(const Patch& point, std::size_t element, SearchState& state);

/// An element of each model. False if the pair is left to the search of two patches.
bool search_against_primitive(std::array<std::size_t, 2> elements, SearchState& state);

}  // namespace rootbox::adapters
