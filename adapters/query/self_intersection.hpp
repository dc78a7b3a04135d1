// The self-intersections of a curve, or of the edges of a shape.
#pragma once

#include "rootbox/intersection.hpp"
#include "topology/model.hpp"

namespace rootbox::adapters {

/// Where a curve, or the edges of a shape, meet themselves. Throws Error if the model has faces.
Intersection intersect_itself(const Model& model, const Options& options);

}  // namespace rootbox::adapters
