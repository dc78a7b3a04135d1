#pragma once

#include "rootbox/intersection.hpp"
#include "topology/model.hpp"

namespace rootbox::adapters {

/// Throws Error on a pair of operands, or on options, that make no sense.
Intersection intersect(const Model& a, const Model& b, const Options& options);

}  // namespace rootbox::adapters
