// Rough measures of the length and the bend of a cell, from its poles. They guide the splitting.
#pragma once

#include <algorithm>

#include "distance/bounds/jet_bounds.hpp"

namespace rootbox::solver {

/// A cell that bends no more than this is taken to hold at most one connected part of a continuum.
/// A heuristic: a lower value costs more cells, and a higher one may join separate parts.
inline constexpr double kFlat = 0.15;

struct SideShape {
  double length = 0;  ///< Of the longest row of poles along the side.
  double bend = 0;  ///< How far a step of a row differs from the row's mean, relative to the mean.
};

inline SideShape shape_along(const JetBounds& cell, std::size_t side) {
  const Degrees& degrees = cell.patch().degrees();
  const std::size_t stride = side == 0 ? 1 : degrees[0] + 1;
  const std::size_t next_row = side == 0 ? degrees[0] + 1 : 1;
  const auto count = static_cast<double>(degrees[side]);
  // A step that strays by fewer of the poles' errors, for each degree, shows no real bend.
  constexpr double kNoiseErrors = 64;
  const double noise = kNoiseErrors * count * cell.patch().point_error();
  SideShape shape;
  for (std::size_t row = 0; row <= degrees[1 - side] && degrees[side] > 0; ++row) {
    const Vec3* const points = &cell.points()[row * next_row];
    const Vec3 mean = (points[degrees[side] * stride] - points[0]) / count;
    double sum = 0;
    double stray = 0;
    for (std::size_t i = 0; i < degrees[side]; ++i) {
      const Vec3 step = points[(i + 1) * stride] - points[i * stride];
      sum += length(step);
      stray = std::max(stray, length(step - mean));
    }
    shape.length = std::max(shape.length, sum);
    if (stray > noise) shape.bend = std::max(shape.bend, stray * count / sum);
  }
  return shape;
}

inline bool can_halve(Interval side) {
  constexpr double kLeastWidth = 0x1p-48;  // Only 32 doubles lie in such a side next to 1.
  return side.width() > kLeastWidth;
}

}  // namespace rootbox::solver
