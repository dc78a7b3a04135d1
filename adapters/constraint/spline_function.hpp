// A B-spline as piecewise polynomials for formulas: its homogeneous coordinates, with their
// continuity at each knot.
#pragma once

#include <array>
#include <memory>
#include <vector>

#include "expression/piecewise_polynomial.hpp"
#include "geometry/spline.hpp"

namespace rootbox::adapters {

/// w x, w y, w z and w on each piece, with the pieces' spans taken as linear.
std::array<std::vector<solver::PolynomialPiece>, 4> homogeneous_polynomials(
    std::span<const Piece> pieces);

/// Encloses the period of a spline that is periodic or closes exactly along this parameter, or is
/// 0.
Interval period_of(const ControlNet& net, std::size_t axis);

std::array<Expression, 3> spline_formulas(const Spline& spline, const Expression& u,
                                          const Expression& v);

}  // namespace rootbox::adapters
