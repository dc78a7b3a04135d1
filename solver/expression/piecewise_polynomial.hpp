// Piecewise polynomials as functions in a formula: splines, and the patches of curves and surfaces.
#pragma once

#include <memory>
#include <vector>

#include "expression/function.hpp"
#include "polynomial/tensor.hpp"

namespace rootbox::solver {

/// A polynomial on a rectangle, which its unit square stands for. A curve's second side is 0.
struct PolynomialPiece {
  Pair rectangle;
  Tensor polynomial;
};

/// The function that these charts make up. They tile a rectangle, and those at its border go on
/// beyond. It counts as smooth within one chart only.
std::shared_ptr<const BinaryFunction> piecewise_polynomial(std::vector<PolynomialPiece> charts);

}  // namespace rootbox::solver
