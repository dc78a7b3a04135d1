// Reads OCCT's offset curves and surfaces. OCCT itself flattens an offset of an offset, so the only
// nesting left is an offset surface of a swept offset curve.
#include <Geom_OffsetCurve.hxx>
#include <Geom_RectangularTrimmedSurface.hxx>
#include <Geom_SurfaceOfLinearExtrusion.hxx>
#include <Geom_SweptSurface.hxx>
#include <Geom_TrimmedCurve.hxx>

#include "distance/bounds/jet_bounds.hpp"
#include "geometry/read/read.hpp"
#include "interval/elementary.hpp"
#include "rootbox/error.hpp"

namespace rootbox::adapters {
namespace {

Handle(Geom_Surface) untrimmed(const Handle(Geom_Surface) & surface) {
  const auto trimmed = Handle(Geom_RectangularTrimmedSurface)::DownCast(surface);
  return trimmed.IsNull() ? surface : trimmed->BasisSurface();
}

Handle(Geom_OffsetCurve) offset_within(const Handle(Geom_Curve) & curve) {
  const auto trimmed = Handle(Geom_TrimmedCurve)::DownCast(curve);
  return Handle(Geom_OffsetCurve)::DownCast(trimmed.IsNull() ? curve : trimmed->BasisCurve());
}

// Adds to `factors` the range on this cell of 1 + distance * curvature, which is the ratio of the
// offset's velocity to its basis's, both projected along the axis. The cell is halved while that
// range holds zero.
void add_speed_factors(solver::JetBounds& basis, Interval cell, double distance, const Box3& axis,
                       Interval& factors) {
  // A factor that may still be zero on so short a cell is taken for a cusp.
  constexpr double kShortestCell = 0x1p-30;
  if (factors.contains(0)) return;
  basis.cut({cell, 0});
  const solver::SecondJet<Box3>& jet = basis.boxes();
  const Box3 across = cross(jet.first[0], axis);
  const Interval speed = sqrt(square(across.x) + square(across.y) + square(across.z));
  const Interval factor =
      speed.low > 0 ? 1 + distance * dot(cross(jet.first[0], jet.second[0]), axis) / pow(speed, 3)
                    : Interval::whole();
  if (!factor.contains(0) || cell.width() < kShortestCell) {
    factors = hull(factors, factor);
    return;
  }
  add_speed_factors(basis, {cell.low, cell.middle()}, distance, axis, factors);
  add_speed_factors(basis, {cell.middle(), cell.high}, distance, axis, factors);
}

// Projected along its axis, an offset curve is parallel to its basis. Returns 1 if their tangents
// agree, and -1 if they are opposite. Throws Error if the sign may change: the offset then has a
// cusp, where a surface through it has no normal.
double tangent_sign(const ParametricGeometry& basis, double distance, const Box3& axis) {
  Interval range = basis.ranges()[0];
  Interval factors = Interval::empty();
  if (!range.is_bounded()) {
    // An endless conic's curvature falls to zero. Outside the looping range it is too small for a
    // cusp, so the factor is positive there.
    factors = 1;
    range = intersection(range, offset_curve(basis, distance, axis).curve()->looping_range());
    if (!range.is_bounded()) return 1;
  }
  for (const Piece& piece : basis.pieces({range})) {
    solver::JetBounds bounds;
    bounds.reset(piece.patch);
    add_speed_factors(bounds, {0, 1}, distance, axis, factors);
  }
  if (factors.contains(0)) throw Error("an offset's basis has a point with no normal");
  return factors.low > 0 ? 1 : -1;
}

// The offset of an extrusion, as the extrusion of an offset profile.
ParametricGeometry offset_extrusion(const Geom_SurfaceOfLinearExtrusion& basis, double distance,
                                    const Ranges& ranges) {
  const Box3 direction = read_box(basis.Direction());
  const Handle(Geom_OffsetCurve) inner = offset_within(basis.BasisCurve());
  const ParametricGeometry base =
      read_curve(inner.IsNull() ? *basis.BasisCurve() : *inner->BasisCurve(), ranges[0]);
  if (!inner.IsNull()) {
    distance =
        tangent_sign(base, read_number(inner->Offset()), read_box(inner->Direction())) * distance +
        std::copysign(1, inner->Direction() * basis.Direction()) * inner->Offset();
  }
  const ParametricGeometry profile = offset_curve(base, read_number(distance), direction);
  return {Extrusion{*profile.curve(), direction}, {profile.ranges()[0], ranges[1]}};
}

}  // namespace

ParametricGeometry offset_curve(const ParametricGeometry& base, double distance, const Box3& axis) {
  const Conic* conic = base.curve()->open_conic();
  if (conic == nullptr || conic->kind != Conic::Kind::line) {
    return {Curve(Offset{std::make_shared<const ParametricGeometry>(base), distance, axis, {}}),
            base.ranges()};
  }
  Conic line = *conic;
  line.origin = line.origin + Interval(distance) * unit(cross(line.x, axis));
  if (!is_bounded(line.origin)) throw Error("an offset's basis has a point with no normal");
  return {Curve(line), base.ranges()};
}

ParametricGeometry read_offset(const Geom_OffsetSurface& surface, const Ranges& ranges) {
  // OCCT evaluates the offset of a plane, a quadric or a torus as another of its kind.
  if (const Handle(Geom_Surface) equivalent = surface.Surface())
    return read_surface(*equivalent, ranges);
  const Handle(Geom_Surface) basis = untrimmed(surface.BasisSurface());
  const auto sweep = Handle(Geom_SweptSurface)::DownCast(basis);
  const auto extrusion = Handle(Geom_SurfaceOfLinearExtrusion)::DownCast(basis);
  if (const auto inner = sweep.IsNull() ? nullptr : offset_within(sweep->BasisCurve())) {
    constexpr double kParallel = 1e-15;  // The sine between two roundings of one direction.
    if (extrusion.IsNull() ||
        inner->Direction().XYZ().CrossMagnitude(sweep->Direction().XYZ()) > kParallel) {
      throw Error(
          "a Geom_OffsetSurface of a swept Geom_OffsetCurve is not supported, unless it is "
          "extruded along that curve's own direction");
    }
  }
  if (!extrusion.IsNull()) return offset_extrusion(*extrusion, surface.Offset(), ranges);
  const auto base = std::make_shared<const ParametricGeometry>(read_surface(*basis, ranges));
  return {Offset{base, read_number(surface.Offset()), {}, {}}, base->ranges()};
}

}  // namespace rootbox::adapters
