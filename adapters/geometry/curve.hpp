// A curve of any supported kind: its bounding box, its range within a box, and its Bézier pieces.
#pragma once

#include <optional>
#include <variant>
#include <vector>

#include "geometry/conic.hpp"
#include "geometry/formula.hpp"
#include "geometry/offset.hpp"
#include "geometry/spline.hpp"

namespace rootbox::adapters {

/// An untrimmed curve in space, or in the plane z = 0. It holds no reference to OCCT's objects.
class Curve {
 public:
  explicit Curve(const Conic& conic) : geometry_(conic) {}
  explicit Curve(const Spline& spline) : geometry_(spline) {}
  explicit Curve(const Offset& offset) : geometry_(offset) {}
  explicit Curve(const Formula& formula) : geometry_(formula) {}

  [[nodiscard]] Curve placed(const Placement& place) const;
  [[nodiscard]] const std::variant<Conic, Spline, Offset, Formula>& geometry() const {
    return geometry_;
  }
  [[nodiscard]] const Conic* conic() const { return std::get_if<Conic>(&geometry_); }
  [[nodiscard]] const Spline* spline() const { return std::get_if<Spline>(&geometry_); }
  [[nodiscard]] const Offset* offset() const { return std::get_if<Offset>(&geometry_); }
  /// Null unless the curve is an open conic: a line, a parabola or a hyperbola.
  [[nodiscard]] const Conic* open_conic() const;

  /// Whether the curve is an open conic or an offset of one. `range_within` narrows only those.
  [[nodiscard]] bool is_open() const;

  /// Encloses each parameter at which an offset of an open conic may intersect itself. For any
  /// other curve, the range is unbounded.
  [[nodiscard]] Interval looping_range() const;

  /// Encloses the curve over `range`, which may be unbounded.
  [[nodiscard]] Box3 bounds(Interval range) const;
  /// Encloses each parameter at which the curve lies in `box`, or can be moved into the box along
  /// `sweep`.
  [[nodiscard]] Interval range_within(const Box3& box,
                                      const std::optional<Box3>& sweep = std::nullopt) const;
  /// Pieces that cover `range`, which is bounded, in order.
  [[nodiscard]] std::vector<Piece> pieces(Interval range) const;

 private:
  std::variant<Conic, Spline, Offset, Formula> geometry_;
};

}  // namespace rootbox::adapters
