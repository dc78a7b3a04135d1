// Newton's method on two surface patches: onto their intersection, and onto a line of tangency.
// Nothing here proves anything.
#pragma once

#include <array>
#include <optional>

#include "distance/bounds/chain.hpp"
#include "section/patch_cell.hpp"

namespace rootbox::solver {

using PatchPair = std::array<const Patch*, 2>;

/// A point with its parameters on both patches.
struct SectionPoint {
  std::array<Parameters, 2> at{};
  Vec3 point;

  [[nodiscard]] double operator[](Axis axis) const { return at[axis.node][axis.side]; }
};

SectionPoint lerp(const SectionPoint& from, const SectionPoint& to, double share);

/// The point of the intersection that has the same parameter `fixed` as `start`.
std::optional<SectionPoint> correct_along(const PatchPair& patches, SectionPoint start, Axis fixed);
/// The point of the intersection in the plane through `start` with this normal.
std::optional<SectionPoint> correct_in_plane(const PatchPair& patches, SectionPoint start,
                                             const Vec3& normal);

/// The height of the first patch over the second, to the second order round one point.
struct GapModel {
  SectionPoint place;
  double gap = 0;
  /// How far the point lies to the side of the second patch, if its foot is on the boundary.
  double overhang = 0;
  /// The direction of the larger principal curvature of the gap, that of the smaller, and the
  /// normal.
  Frame frame;
  Parameters slopes{};      ///< Along the first two directions.
  Parameters curvatures{};  ///< Along the same.

  /// The step along one direction to where the gap is stationary.
  [[nodiscard]] double step(std::size_t j) const { return -slopes[j] / curvatures[j]; }
  /// How far along one direction the gap takes to change by this much.
  [[nodiscard]] double spread(std::size_t j, double change) const {
    return std::sqrt(2 * change / std::abs(curvatures[j]));
  }
};

/// At the points of the patches that are nearest to `guess.point`, from its parameters on.
GapModel gap_model(const PatchPair& patches, const SectionPoint& guess);

/// Moves to where the gap is stationary across its valley, as far as the patches go. If `plane` is
/// given, the point stays in the plane with that normal.
GapModel descend_to_valley(const PatchPair& patches, const SectionPoint& guess,
                           const std::optional<Vec3>& plane = std::nullopt);

}  // namespace rootbox::solver
