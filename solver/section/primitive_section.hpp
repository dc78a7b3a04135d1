// The section of two primitives in closed form, where it consists of lines and conics (Miller and
// Goldman, 1995; Shene and Johnstone, 1994).
//
// Two surfaces that share an axis or a direction meet where their profiles do, which are lines and
// circles of a plane. A file's axes agree only up to rounding, so each case bounds how far the
// surfaces are from its ideal position within the region of interest.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "primitive/conic_kind.hpp"
#include "primitive/primitive.hpp"
#include "section/tangency.hpp"

namespace rootbox::solver {

/// The curve origin + f(t) x + g(t) y, with x and y at right angles.
/// A line's x and a parabola's y are unit vectors, and an ellipse's x is its major axis.
struct SectionConic {
  using Kind = ConicKind;

  Kind kind = Kind::line;
  Vec3 origin;
  Vec3 x;
  Vec3 y;
  double deviation = 0;  ///< From the true curve, within the region.
  bool is_tangent = false;
};

struct PrimitiveSection {
  std::vector<SectionConic> conics;
  std::vector<SingularPoint> points;  ///< Branch points and isolated touches.
  bool coincide = false;
};

/// The ball that holds all of the section that matters.
struct Region {
  Vec3 centre;
  double radius = 0;
  /// Two directions count as parallel if they agree over this length.
  double lever = radius;
};

/// For the whole surfaces, whatever their ranges, and both nappes of a cone. Empty if the pair has
/// no closed form, or only an ill-conditioned one.
std::optional<PrimitiveSection> primitive_section(const Primitive& a, const Primitive& b,
                                                  const Region& region, double tolerance);

}  // namespace rootbox::solver
