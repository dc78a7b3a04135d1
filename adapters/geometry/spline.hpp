// B-spline and Bézier curves and surfaces, cut at their knots into Bézier patches.
#pragma once

#include <array>
#include <cstddef>
#include <memory>
#include <vector>

#include "geometry/placement.hpp"

namespace rootbox::adapters {

/// One direction of a spline. The default is the direction that a curve lacks.
struct Basis {
  std::size_t degree = 0;
  /// Each knot as often as it counts. Those of a periodic spline go on past both ends.
  std::vector<double> knots{0, 0};
  /// The span that starts at knot k uses the poles from k - degree on, modulo this count.
  std::size_t pole_count = 1;
  bool periodic = false;

  /// One period, or all that there is.
  [[nodiscard]] Interval domain() const {
    return {knots[degree], knots[knots.size() - 1 - degree]};
  }
};

struct ControlNet {
  std::array<Basis, 2> bases;
  std::vector<Vec3> points;     ///< u runs fastest.
  std::vector<double> weights;  ///< Empty for a polynomial spline.
};

struct Spline {
  std::shared_ptr<const ControlNet> net;
  Placement place;

  [[nodiscard]] Spline placed(const Placement& outer) const { return {net, outer.after(place)}; }
  /// Holds the spline over `ranges`. It converts nothing.
  [[nodiscard]] Box3 bounds(const Ranges& ranges) const;
  /// Pieces that cover `ranges`, in order for a curve. A range that is not periodic must lie in the
  /// domain.
  [[nodiscard]] std::vector<Piece> pieces(const Ranges& ranges) const;
};

}  // namespace rootbox::adapters
