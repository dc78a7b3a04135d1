#pragma once

#include <optional>
#include <variant>
#include <vector>

#include "geometry/conic.hpp"
#include "geometry/formula.hpp"
#include "geometry/offset.hpp"
#include "geometry/spline.hpp"

namespace rootbox::adapters {

/// A curve in space, or in the plane z = 0, without its ends. It holds no reference to OCCT's.
class Curve {
 public:
  explicit Curve(const Conic& conic) : geometry_(conic) {}
  explicit Curve(const Spline& spline) : geometry_(spline) {}
  explicit Curve(const Offset& offset) : geometry_(offset) {}
  explicit Curve(const Formula& formula) : geometry_(formula) {}

  [[nodiscard]] Curve placed(const Placement& place) const;
  [[nodiscard]] const Conic* conic() const { return std::get_if<Conic>(&geometry_); }
  [[nodiscard]] const Offset* offset() const { return std::get_if<Offset>(&geometry_); }
  /// The line, parabola or hyperbola that this is, if any.
  [[nodiscard]] const Conic* open_conic() const;

  /// Whether it is such a conic or an offset of one, so that `range_within` can cut it.
  [[nodiscard]] bool is_open() const;

  /// For an offset of such a conic: holds each parameter at which it may meet itself.
  [[nodiscard]] Interval looping_range() const;

  /// Holds the curve over `range`, which may be unbounded.
  [[nodiscard]] Box3 bounds(Interval range) const;
  /// Holds each parameter at which the curve lies in `box`, or can be moved into it along `sweep`.
  [[nodiscard]] Interval range_within(const Box3& box,
                                      const std::optional<Box3>& sweep = std::nullopt) const;
  /// Pieces that cover `range`, which is bounded, in order.
  [[nodiscard]] std::vector<Piece> pieces(Interval range) const;

 private:
  std::variant<Conic, Spline, Offset, Formula> geometry_;
};

}  // namespace rootbox::adapters
