// Cuts B-spline and Bézier curves and surfaces at their knots into Bézier patches, by knot
// insertion (Piegl and Tiller, The NURBS Book, chapter 5).
#pragma once

#include <array>
#include <cstddef>
#include <memory>
#include <vector>

#include "geometry/placement.hpp"

namespace rootbox::adapters {

/// The B-spline basis of one parameter. The default, of degree 0, stands for the v that a curve
/// lacks.
struct Basis {
  std::size_t degree = 0;
  /// Each knot is repeated by its multiplicity. The knots of a periodic spline go on past both
  /// ends.
  std::vector<double> knots{0, 0};
  /// The span that starts at knot k uses the poles from k - degree on, modulo this count.
  std::size_t pole_count = 1;
  bool periodic = false;

  /// The parameter range of the basis: one period, if it is periodic.
  [[nodiscard]] Interval domain() const {
    return {knots[degree], knots[knots.size() - 1 - degree]};
  }
  /// Whether the knots make the first derivative continuous.
  [[nodiscard]] bool is_smooth() const;
  friend bool operator==(const Basis&, const Basis&) = default;
};

struct ControlNet {
  std::array<Basis, 2> bases;
  std::vector<Vec3> points;     ///< u runs fastest.
  std::vector<double> weights;  ///< Empty for a polynomial spline.

  friend bool operator==(const ControlNet&, const ControlNet&) = default;
};

struct Spline {
  std::shared_ptr<const ControlNet> net;
  Placement place;

  [[nodiscard]] Spline placed(const Placement& outer) const { return {net, outer.after(place)}; }
  /// Encloses the spline over `ranges` by its control points, without converting it to pieces.
  [[nodiscard]] Box3 bounds(const Ranges& ranges) const;
  /// Pieces that cover `ranges`, in order for a curve. A range that is not periodic must lie in the
  /// domain.
  [[nodiscard]] std::vector<Piece> pieces(const Ranges& ranges) const;
};

}  // namespace rootbox::adapters
