// Offset curves and surfaces: a base moved by a fixed distance along its normal. Computes their
// bounding boxes, and Bézier pieces with error bounds.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "geometry/placement.hpp"

namespace rootbox::adapters {

class ParametricGeometry;

/// Tells whether geometry within a box is of interest.
using Filter = std::function<bool(const Box3&)>;

struct Offset {
  std::shared_ptr<const ParametricGeometry> base;
  double distance = 0;
  /// Only for a curve, whose normal is along the cross product of its derivative and this axis.
  std::optional<Box3> axis;
  /// Applied after offsetting, since mirroring the base would reverse its normal.
  Placement place;

  [[nodiscard]] Offset placed(const Placement& outer) const {
    return {base, distance, axis, outer.after(place)};
  }
  [[nodiscard]] Box3 bounds(const Ranges& ranges) const;
  /// Where the base may lie when the offset lies in `box`.
  [[nodiscard]] Box3 source_of(const Box3& box) const {
    return widened(place.inverse().point(box), std::abs(distance));
  }
  [[nodiscard]] Ranges ranges_within(const Box3& box, const Ranges& ranges) const;
  /// Pieces that cover `ranges`. Parts whose boxes the filter rejects may be left out.
  [[nodiscard]] std::vector<Piece> pieces(const Ranges& ranges, const Filter& filter = {}) const;
};

}  // namespace rootbox::adapters
