// Every kind of curve and surface as formulas in OCCT's parameters, and primitives also as implicit
// equations. Nothing is approximated, so derivatives of any order are right.
#pragma once

#include <array>
#include <span>

#include "expression/graph.hpp"
#include "geometry/parametric_geometry.hpp"

namespace rootbox::adapters {

using PointFormula = std::array<Expression, 3>;

/// `u` and `v` must be unknowns, since an offset differentiates by them. A curve ignores `v`.
PointFormula formulas_of(const ParametricGeometry& geometry, const Expression& u,
                         const Expression& v);

/// Encloses the period along a parameter, or is 0.
Interval period_of(const ParametricGeometry& geometry, std::size_t axis);

/// Throws Error unless the geometry is a plane, a quadric or a torus.
Expression implicit_form(const ParametricGeometry& geometry, const PointFormula& point);

}  // namespace rootbox::adapters
