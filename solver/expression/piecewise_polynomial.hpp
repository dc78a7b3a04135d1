// Piecewise polynomials as functions in a formula: splines, and the patches of curves and surfaces.
#pragma once

#include <memory>
#include <vector>

#include "expression/function.hpp"
#include "polynomial/tensor.hpp"

namespace rootbox::solver {

/// A polynomial in Bernstein form, whose unit square is mapped to `rectangle`. For a curve, the
/// rectangle's second side is the point 0.
struct PolynomialPiece {
  Pair rectangle;
  Tensor polynomial;
};

/// The function that consists of these pieces. The pieces tile a rectangle, and the outermost ones
/// are extrapolated beyond it. The function counts as smooth only within a single piece.
std::shared_ptr<const BinaryFunction> piecewise_polynomial(std::vector<PolynomialPiece> pieces);

}  // namespace rootbox::solver
