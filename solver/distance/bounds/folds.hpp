// Proves that patches on a primitive do not fold back on themselves. The image of a fold would
// bound the part that they cover, although no edge runs there.
#pragma once

#include <span>

#include "primitive/primitive.hpp"

namespace rootbox::solver {

/// True if the patches are regular everywhere, and all run along the primitive in one orientation.
bool has_no_fold(std::span<const Patch* const> patches, const Primitive& primitive);

}  // namespace rootbox::solver
