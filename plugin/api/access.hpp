// Gives the plugin's own code the hidden implementations of the public Geometry and Sketch.
#pragma once

#include "api/closed_shells.hpp"
#include "rootbox/sketch.hpp"

namespace rootbox {

struct GeometryAccess {
  static const adapters::Model& model(const Geometry& geometry) { return *geometry.model_; }
  static const std::shared_ptr<const adapters::Model>& shared_model(const Geometry& geometry) {
    return geometry.model_;
  }
  /// The model in which closed shells are solids.
  static const adapters::Model& solids(const Geometry& geometry) {
    return with_shells_as_solids(geometry.model_);
  }
};

struct SketchAccess {
  static adapters::Editor& editor(Sketch& sketch) { return *sketch.editor_; }
  static const adapters::Editor& editor(const Sketch& sketch) { return *sketch.editor_; }
};

}  // namespace rootbox
