// Bounded boxes that are proved to hold all that a query on endless curves and surfaces can find.
//
// Each condition becomes a polynomial along a generating conic, whose roots have a bound. Where
// there is no such bound, as along an asymptote, the box is unbounded.
#pragma once

#include "geometry/parametric_geometry.hpp"

namespace rootbox::adapters {

struct Window {
  Box3 box = solver::kEverywhere;
  /// The forms keep their distance in some direction, and beyond the box only go on as they leave
  /// it.
  bool is_parallel = false;
};

/// Holds both points of each pair that is within `reach`.
Window window_of_near_pairs(const ParametricGeometry& a, const ParametricGeometry& b, double reach);

/// Holds both points of each pair at which the distance is stationary.
Window window_of_stationary_pairs(const ParametricGeometry& a, const ParametricGeometry& b);

/// Holds each point of the form that has a normal through some point of `box`.
Box3 window_of_feet(const ParametricGeometry& geometry, const Box3& box);

}  // namespace rootbox::adapters
