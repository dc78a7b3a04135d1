// An endless curve or surface as a family of lines, parabolas or hyperbolas, and as equations.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "geometry/parametric_geometry.hpp"
#include "polynomial/laurent.hpp"

namespace rootbox::adapters {

using LaurentVector = solver::Vector3<solver::Laurent>;

LaurentVector constant_vector(const Box3& box);

/// A point that moves along an open conic.
struct ConicPath {
  explicit ConicPath(const Conic& conic);
  [[nodiscard]] LaurentVector tangent() const;

  solver::Indeterminate indeterminate;
  LaurentVector point;
};

/// The conic that an open curve is, or of which it is an offset. Its origin is widened by the
/// offset's distance, so that it holds the curve.
std::optional<Conic> thick_conic(const Curve& curve);

/// A surface without its offset, and a bound on the distance between the two.
struct OffsetBasis {
  explicit OffsetBasis(const ParametricGeometry& whole);

  ParametricGeometry geometry;
  double distance = 0;
};

/// A conic with interval coefficients, which holds all of a form over this range of its parameter.
struct Generator {
  Conic conic;
  Interval range;
};

/// An open curve has one, and so has a sweep along or of one that is short the other way, such as a
/// cylinder, a strip of a plane, or the endless extrusion of a spline.
std::optional<Generator> generator_of(const ParametricGeometry& geometry);

/// Holds each point of the form at which `range_of(conic)` holds the parameter of the generating
/// conic. A surface of revolution is taken in slices. The box is unbounded if some range is, or if
/// the form is endless in both directions.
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

/// Polynomials in the path's parameter that are all zero wherever it is within `reach` of the form.
/// There are none for a form that is no line, conic, plane or quadric, and lies along none.
std::vector<solver::Laurent> equations_along(const ConicPath& path,
                                             const ParametricGeometry& geometry, double reach);

}  // namespace rootbox::adapters
