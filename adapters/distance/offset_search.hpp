// The closest pairs of a spline surface and its own offset, such as the two sides of a wall. They
// fill a whole region, which no subdivision of the pair could cover.
#pragma once

#include "distance/search_state.hpp"

namespace rootbox::adapters {

/// False, with nothing added, unless the two elements are such a pair, keep their distance, and
/// face each other somewhere within their trimming.
bool search_against_offset(std::array<std::size_t, 2> elements, SearchState& state);

}  // namespace rootbox::adapters
