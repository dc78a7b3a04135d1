// Polynomial interpolation at Chebyshev points, in the Bernstein basis.
#pragma once

#include <array>
#include <cstddef>

#include "interval/vector3.hpp"

namespace rootbox::solver {

/// The error falls with the eighth power of a span's length, so few spans are needed.
inline constexpr std::size_t kFitDegree = 7;

using FitNet = std::array<Vec3, kFitDegree + 1>;

/// The extrema of the Chebyshev polynomial on [0, 1], rising from 0 to 1.
const std::array<double, kFitDegree + 1>& fit_nodes();

/// The control points of the curve that passes through these points at the nodes.
FitNet interpolate(const FitNet& values);

/// The Bernstein basis at t, and a curve's point for such a basis.
using FitBasis = std::array<double, kFitDegree + 1>;
FitBasis fit_basis(double t);
Vec3 evaluate(const FitNet& net, const FitBasis& basis);

}  // namespace rootbox::solver
