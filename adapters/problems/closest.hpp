#pragma once

#include "rootbox/distance.hpp"
#include "topology/model.hpp"

namespace rootbox::adapters {

/// Throws Error unless one operand is a single point, and the other is not empty.
Distance closest(const Model& a, const Model& b, const Options& options);

}  // namespace rootbox::adapters
