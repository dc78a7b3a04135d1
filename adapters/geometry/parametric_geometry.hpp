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
  /// A Spline, an Offset or a Formula stands here for a surface.
  using Shape = std::variant<Box3, Curve, Spline, Extrusion, Revolution, Offset, Formula>;

  ParametricGeometry(Shape shape, const Ranges& ranges)
      : shape_(std::move(shape)), ranges_(ranges) {}

  [[nodiscard]] Dimension dimension() const;
  [[nodiscard]] const Ranges& ranges() const { return ranges_; }
  /// Null unless this is a curve.
  [[nodiscard]] const Curve* curve() const { return std::get_if<Curve>(&shape_); }

  [[nodiscard]] const Shape& shape() const { return shape_; }
  /// Whether it is an open conic or made from one, or an extrusion, so that `cut_to` can cut it.
  [[nodiscard]] bool is_open() const;
  [[nodiscard]] ParametricGeometry placed(const Placement& place) const;
  /// Holds it all. It converts nothing.
  [[nodiscard]] Box3 bounds() const { return bounds(ranges_); }
  [[nodiscard]] Box3 bounds(const Ranges& part) const;
  /// Holds the parameters at which it lies in `box`.
  [[nodiscard]] Ranges ranges_within(const Box3& box) const;
  /// An offset surface takes a thousand times longer to convert than its basis, so it is converted
  /// only where a query needs it.
  [[nodiscard]] bool is_costly() const { return std::holds_alternative<Offset>(shape_); }
  /// Exact pieces that cover it all. The ranges must be bounded.
  [[nodiscard]] std::vector<Piece> pieces() const { return pieces(ranges_); }
  /// Exact pieces that cover part of the ranges. Throws Error if the part is unbounded.
  [[nodiscard]] std::vector<Piece> pieces(const Ranges& part, const Filter& filter = {}) const;
  /// Exact pieces that cover all of it that lies in `box`. A filter may spare some of the work.
  [[nodiscard]] std::vector<Piece> pieces_within(const Box3& box, const Filter& filter = {}) const {
    return pieces(ranges_within(box), filter);
  }
  /// The same over bounded ranges that hold all of it that lies in `box`, or else its anchor.
  [[nodiscard]] ParametricGeometry cut_to(const Box3& box) const;

  /// Holds what is left when each unbounded parameter is held at its value nearest to zero.
  [[nodiscard]] Box3 core() const;
  /// The single point whose parameters are nearest to zero.
  [[nodiscard]] Piece anchor() const;
  /// The point of a curve at t, up to rounding, or the point that this is.
  [[nodiscard]] Vec3 point(double t) const;

 private:
  Shape shape_;
  Ranges ranges_;
};

}  // namespace rootbox::adapters
