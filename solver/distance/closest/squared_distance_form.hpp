// The squared distance from any point to a patch, in Bernstein form.
#pragma once

#include <cstddef>
#include <vector>

#include "bezier/patch.hpp"

namespace rootbox::solver {

/// The squared distance from a point q to a patch is a rational Bézier function N / W of twice the
/// degrees. With p the weighted point, N = p.p - 2 q.(w p) + q.q W and W = w w. The products do not
/// depend on q, and are made once.
struct SquaredDistanceForm {
  explicit SquaredDistanceForm(const Patch& patch);

  /// The coefficients of p.p, of the three coordinates of w p, and of W, one block after another.
  [[nodiscard]] const double* block(std::size_t k) const { return &blocks[k * stride]; }

  std::size_t columns = 1;  ///< At least 7, so that a row fills vector registers.
  std::size_t rows = 1;
  std::size_t stride = 0;  ///< Columns times rows, rounded up to a multiple of 4.
  std::vector<double> blocks;
  Interval weights;  ///< The range of w.
  double slope_error = 0;
  /// The patch lies between two planes: its dot product with `normal`, whose length is at most 1,
  /// is in `heights`.
  Vec3 normal;
  Interval heights;
};

}  // namespace rootbox::solver
