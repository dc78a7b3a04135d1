// Converts lines and conics to exact rational Bézier arcs, and keeps OCCT's parameters (Piegl and
// Tiller, The NURBS Book, chapter 7).
#pragma once

#include <optional>
#include <vector>

#include "geometry/placement.hpp"
#include "primitive/conic_kind.hpp"

namespace rootbox::adapters {

/// The curve origin + f(t) x + g(t) y.
struct Conic {
  using Kind = solver::ConicKind;

  Kind kind = Kind::line;
  Box3 origin;
  Box3 x;
  Box3 y;

  [[nodiscard]] Conic placed(const Placement& place) const {
    return {kind, place.point(origin), place.vector(x), place.vector(y)};
  }
  [[nodiscard]] Box3 bounds(Interval range) const;
  /// Encloses each t at which the curve lies in `box`, or can be moved into the box along `sweep`.
  [[nodiscard]] Interval range_within(const Box3& box, const std::optional<Box3>& sweep) const;
  /// Pieces that cover `range`, which is bounded, in order.
  [[nodiscard]] std::vector<Piece> pieces(Interval range) const;
};

/// The homogeneous pole (f w, g w, w) of an arc.
struct ArcPole {
  Interval f;
  Interval g;
  Interval weight = 1;
};

/// A rational quadratic Bézier arc in the plane of (f, g).
struct Arc {
  std::array<ArcPole, 3> poles;
  Span span;
};

/// The arcs of the unit circle that cover `angles`, in order.
std::vector<Arc> circle_arcs(Interval angles);

}  // namespace rootbox::adapters
