#pragma once

#include "rootbox/geometry.hpp"

namespace rootbox {

/// The inside of a Geometry.
struct GeometryAccess {
  static const adapters::Model& model(const Geometry& geometry) { return *geometry.model_; }
};

}  // namespace rootbox
