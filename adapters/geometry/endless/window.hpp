// Computes windows: bounded boxes that provably hold all that a query on endless curves and
// surfaces can find.
//
// Each condition of the query becomes a polynomial along a generating conic, and a bound on the
// polynomial's roots gives the box. Where there is no such bound, as along an asymptote, the box is
// unbounded.
#pragma once

#include "geometry/parametric_geometry.hpp"

namespace rootbox::adapters {

struct Window {
  Box3 box = solver::kWholeSpace;
  /// The operands stay at a constant distance along some direction, so the solutions that leave the
  /// box continue unchanged beyond it.
  bool is_parallel = false;
};

/// Holds both points of each pair that is within `reach`.
Window window_of_near_pairs(const ParametricGeometry& a, const ParametricGeometry& b, double reach);

/// Holds both points of each pair at which the distance is stationary.
Window window_of_stationary_pairs(const ParametricGeometry& a, const ParametricGeometry& b);

/// Holds each point of the geometry that has a normal through some point of `box`.
Box3 window_of_feet(const ParametricGeometry& geometry, const Box3& box);

}  // namespace rootbox::adapters
