// Entities as sampled points, for first guesses and for pictures.
#pragma once

#include "sketch/model/definition.hpp"

namespace rootbox::adapters {

struct CurveSample {
  Vec3 point;
  std::array<double, 2> parameters{};  ///< On the entity's spline expression, if it has one.
};

/// In order along a curve, or row by row on a surface.
std::vector<CurveSample> samples_of(const SketchDefinition& definition, Index entity);

/// A circle, an ellipse or an arc: centre + x cos t + y sin t.
struct EllipticArc {
  EllipticArc(const SketchDefinition& definition, const Entity& entity);

  [[nodiscard]] Vec3 point(double t) const { return centre + std::cos(t) * x + std::sin(t) * y; }

  Vec3 centre;
  Vec3 x;
  Vec3 y;
  Interval angles;
};

}  // namespace rootbox::adapters
