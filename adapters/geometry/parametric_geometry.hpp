// A point, curve or surface with its parameter ranges: its bounding box, and its conversion to
// Bézier pieces, whole or within a box.
#pragma once

#include <cstdint>
#include <variant>
#include <vector>

#include "geometry/sweeps.hpp"

namespace rootbox::adapters {

enum class Dimension : std::uint8_t { point, curve, surface };

/// A point, a curve or a surface, over ranges of its parameters that may be unbounded.
class ParametricGeometry {
 public:
  /// A Box3 encloses a point. A Spline, an Offset or a Formula is a surface here: curves of those
  /// kinds are held in a Curve.
  using Shape = std::variant<Box3, Curve, Spline, Extrusion, Revolution, Offset, Formula>;

  ParametricGeometry(Shape shape, const Ranges& ranges)
      : shape_(std::move(shape)), ranges_(ranges) {}

  [[nodiscard]] Dimension dimension() const;
  [[nodiscard]] const Ranges& ranges() const { return ranges_; }
  /// Null unless this is a curve.
  [[nodiscard]] const Curve* curve() const { return std::get_if<Curve>(&shape_); }

  [[nodiscard]] const Shape& shape() const { return shape_; }
  /// Whether the geometry is an open conic, is made from one, or is an extrusion. `cut_to` narrows
  /// only those.
  [[nodiscard]] bool is_open() const;
  [[nodiscard]] ParametricGeometry placed(const Placement& place) const;
  /// Encloses the whole geometry, without converting it to pieces.
  [[nodiscard]] Box3 bounds() const { return bounds(ranges_); }
  [[nodiscard]] Box3 bounds(const Ranges& part) const;
  /// Encloses the parameters at which the geometry lies in `box`.
  [[nodiscard]] Ranges ranges_within(const Box3& box) const;
  /// An offset surface takes a thousand times longer to convert than its basis, so it is converted
  /// only where a query needs it.
  [[nodiscard]] bool is_costly() const { return std::holds_alternative<Offset>(shape_); }
  /// Exact pieces that cover the whole geometry. The ranges must be bounded.
  [[nodiscard]] std::vector<Piece> pieces() const { return pieces(ranges_); }
  /// Exact pieces that cover part of the ranges. Throws Error if the part is unbounded.
  [[nodiscard]] std::vector<Piece> pieces(const Ranges& part, const Filter& filter = {}) const;
  /// Exact pieces that cover the part of the geometry in `box`. A filter may spare some of the
  /// work.
  [[nodiscard]] std::vector<Piece> pieces_within(const Box3& box, const Filter& filter = {}) const {
    return pieces(ranges_within(box), filter);
  }
  /// This geometry over bounded ranges that hold its part in `box`. If no part lies there, the
  /// ranges shrink to the anchor.
  [[nodiscard]] ParametricGeometry cut_to(const Box3& box) const;

  /// Encloses the bounded part that is left when each unbounded parameter is fixed at its value
  /// nearest to zero.
  [[nodiscard]] Box3 core() const;
  /// The single point whose parameters are nearest to zero.
  [[nodiscard]] Piece anchor() const;
  /// The point of a curve at t, up to rounding. For a point geometry, the point itself.
  [[nodiscard]] Vec3 point(double t) const;

 private:
  Shape shape_;
  Ranges ranges_;
};

}  // namespace rootbox::adapters
