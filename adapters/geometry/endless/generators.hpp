// Describes an endless curve or surface in two ways: as a family of generators (lines, parabolas or
// hyperbolas), and by implicit equations. window.hpp substitutes one operand's generators into the
// other's equations.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "geometry/parametric_geometry.hpp"
#include "polynomial/laurent.hpp"

namespace rootbox::adapters {

using LaurentVector = solver::Vector3<solver::Laurent>;

LaurentVector constant_vector(const Box3& box);

/// The point of an open conic as Laurent polynomials in t or, for a hyperbola, in exp(t).
struct ConicPath {
  explicit ConicPath(const Conic& conic);
  [[nodiscard]] LaurentVector tangent() const;

  solver::Indeterminate indeterminate;
  LaurentVector point;
};

/// An open conic with interval coefficients that encloses the curve, if the curve is such a conic
/// or an offset of one. For an offset, the origin is widened by the offset distance.
std::optional<Conic> enclosing_conic(const Curve& curve);

/// A surface without its offset, and a bound on the distance between the two.
struct OffsetBasis {
  explicit OffsetBasis(const ParametricGeometry& whole);

  ParametricGeometry geometry;
  double distance = 0;
};

/// A conic with interval coefficients which, over `range`, encloses a whole curve or surface.
struct Generator {
  Conic conic;
  Interval range;
};

/// The generator of an open curve, or of a swept surface that is endless in one parameter only,
/// such as a cylinder, a strip of a plane, or the endless extrusion of a spline.
std::optional<Generator> generator_of(const ParametricGeometry& geometry);

/// Encloses each point of the geometry whose parameter on its generating conic lies in
/// `range_of(conic)`. A surface of revolution is taken in slices. The box is unbounded if some
/// range is, or if the geometry is endless in both parameters.
Box3 bounds_where(const ParametricGeometry& geometry,
                  const std::function<Interval(const Conic&)>& range_of);

/// A plane that is endless along both of its axes, as origin + u x + v y.
struct EndlessPlane {
  Box3 origin;
  std::array<Box3, 2> axes;
  Ranges ranges;

  [[nodiscard]] bool is_whole() const {
    return ranges == Ranges{Interval::whole(), Interval::whole()};
  }
  [[nodiscard]] LaurentVector normal() const {
    return cross(constant_vector(axes[0]), constant_vector(axes[1]));
  }
};
std::optional<EndlessPlane> endless_plane(const ParametricGeometry& geometry);

/// Polynomials in the path's parameter that all vanish wherever the path is within `reach` of the
/// geometry. The list is empty unless the geometry is a line, a conic, a plane or a quadric, or
/// stays within a bounded distance of one.
std::vector<solver::Laurent> equations_along(const ConicPath& path,
                                             const ParametricGeometry& geometry, double reach);

}  // namespace rootbox::adapters
