// Point inversion on a spline that lies on a primitive: from a point of the primitive to the
// spline's own parameters.
#pragma once

#include <optional>

#include "topology/model.hpp"

namespace rootbox::adapters {

struct Inversion {
  std::optional<Place> place;
  /// False if no place was found, but the search reached its cap before it proved that none exists.
  bool is_decided = true;
};

/// The place of an element, within its trimming, at a point of its `recognised_primitive`.
Inversion invert(const Model& model, std::size_t element, const Vec3& point);

}  // namespace rootbox::adapters
