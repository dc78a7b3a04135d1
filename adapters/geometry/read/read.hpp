// Reads OCCT's curves and surfaces as ParametricGeometry with the same parameters. Nothing is
// approximated: a class with no exact conversion is refused by name, with an Error.
#pragma once

#include <Geom2d_Curve.hxx>
#include <Geom_Curve.hxx>
#include <Geom_OffsetSurface.hxx>
#include <gp_Ax1.hxx>

#include "geometry/parametric_geometry.hpp"
#include "geometry/read/read_values.hpp"

namespace rootbox::adapters {

// Each function clips the given ranges to where the geometry is defined. OCCT's trimmed curves and
// surfaces are read as their bases, since OCCT lets an edge or a face reach past the trimming.
ParametricGeometry read_curve(const Geom_Curve& curve, Interval range);
ParametricGeometry read_curve(const Geom2d_Curve& curve, Interval range);
ParametricGeometry read_surface(const Geom_Surface& surface, Ranges ranges);

ParametricGeometry read_offset(const Geom_OffsetSurface& surface, const Ranges& ranges);

ParametricGeometry read_line(const gp_Ax1& axis, Interval range);
/// `base` moved by `distance` along the cross product of its derivative and `axis`.
ParametricGeometry offset_curve(const ParametricGeometry& base, double distance, const Box3& axis);

/// The ranges that a bare curve or surface covers.
template <class OcctCurve>
Interval own_range(const OcctCurve& curve) {
  return read_range(curve.FirstParameter(), curve.LastParameter());
}
Ranges own_ranges(const Geom_Surface& surface);

}  // namespace rootbox::adapters
