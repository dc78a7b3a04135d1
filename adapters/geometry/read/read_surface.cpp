// Reads OCCT's surfaces as splines, extrusions and surfaces of revolution. A plane is an extruded
// line. Cylinders, cones, spheres and tori are revolved lines and circles.
#include <Geom_BSplineSurface.hxx>
#include <Geom_BezierSurface.hxx>
#include <Geom_ConicalSurface.hxx>
#include <Geom_CylindricalSurface.hxx>
#include <Geom_OffsetSurface.hxx>
#include <Geom_Plane.hxx>
#include <Geom_RectangularTrimmedSurface.hxx>
#include <Geom_SphericalSurface.hxx>
#include <Geom_SurfaceOfLinearExtrusion.hxx>
#include <Geom_SurfaceOfRevolution.hxx>
#include <Geom_ToroidalSurface.hxx>
#include <numbers>
#include <utility>

#include "geometry/read/downcast.hpp"
#include "geometry/read/read.hpp"
#include "interval/elementary.hpp"

namespace rootbox::adapters {
namespace {

constexpr double kTurn = 2 * std::numbers::pi;

template <class OcctSurface>
ParametricGeometry spline(const OcctSurface& surface, Basis along_u, Basis along_v,
                          const Ranges& ranges) {
  const Ranges clipped{clip(ranges[0], along_u), clip(ranges[1], along_v)};
  ControlNet net{{std::move(along_u), std::move(along_v)}, {}, {}};
  net.points.reserve(net.bases[0].pole_count * net.bases[1].pole_count);
  const bool rational = surface.IsURational() || surface.IsVRational();
  for (int j = 1; j <= surface.NbVPoles(); ++j) {
    for (int i = 1; i <= surface.NbUPoles(); ++i) {
      net.points.push_back(read_vector(surface.Pole(i, j).XYZ()));
      if (rational) net.weights.push_back(surface.Weight(i, j));
    }
  }
  return {finish_spline(std::move(net)), clipped};
}

ParametricGeometry revolution(const Curve& profile, const Placement& frame, const Ranges& ranges,
                              std::optional<double> pole = {}) {
  return {Revolution{profile, frame, pole}, {check_turns(ranges[0], kTurn), ranges[1]}};
}

// Meridians lie in the plane y = 0 of the surface's frame.
Curve straight_meridian(double radius, const Box3& direction) {
  return Curve(Conic{Conic::Kind::line, {read_number(radius), 0, 0}, direction, {}});
}
Curve round_meridian(double centre, double radius) {
  return Curve(Conic{Conic::Kind::ellipse,
                     {read_number(centre), 0, 0},
                     {read_number(radius), 0, 0},
                     {0, 0, radius}});
}

ParametricGeometry read_elementary(const Geom_ElementarySurface& surface, const Ranges& ranges) {
  if (downcast<Geom_Plane>(surface) != nullptr) {
    const gp_Ax3& axes = surface.Position();
    const ParametricGeometry base = read_line({axes.Location(), axes.XDirection()}, ranges[0]);
    return {Extrusion{*base.curve(), read_box(axes.YDirection())}, ranges};
  }
  const Placement frame = read_placement(surface.Position());
  if (const auto* s = downcast<Geom_CylindricalSurface>(surface)) {
    return revolution(straight_meridian(s->Radius(), {0, 0, 1}), frame, ranges);
  }
  if (const auto* s = downcast<Geom_ConicalSurface>(surface)) {
    const Interval angle = read_number(s->SemiAngle());
    return revolution(straight_meridian(s->RefRadius(), {sin(angle), 0, cos(angle)}), frame, ranges,
                      -s->RefRadius() / std::sin(s->SemiAngle()));
  }
  if (const auto* s = downcast<Geom_SphericalSurface>(surface)) {
    return revolution(round_meridian(0, s->Radius()), frame,
                      {ranges[0], check_turns(ranges[1], kTurn)}, kTurn / 4);
  }
  if (const auto* s = downcast<Geom_ToroidalSurface>(surface)) {
    return revolution(round_meridian(s->MajorRadius(), s->MinorRadius()), frame,
                      {ranges[0], check_turns(ranges[1], kTurn)});
  }
  refuse(surface);
}

ParametricGeometry read_revolution(const Geom_SurfaceOfRevolution& surface, const Ranges& ranges) {
  const Vec3 axis = read_vector(surface.Axis().Direction().XYZ());
  const Box3 z = unit(box_of(axis));
  const Box3 x = unit(box_of(perpendicular(axis)));
  const Placement frame(read_box(surface.Axis().Location()), {x, cross(z, x), z});
  const ParametricGeometry meridian = read_curve(*surface.BasisCurve(), ranges[1]);
  return revolution(meridian.curve()->placed(frame.inverse()), frame,
                    {ranges[0], meridian.ranges()[0]});
}

}  // namespace

ParametricGeometry read_surface(const Geom_Surface& surface, Ranges ranges) {
  if (const auto* s = downcast<Geom_BSplineSurface>(surface)) {
    return spline(*s, read_basis(s->UDegree(), s->UKnotSequence(), s->NbUPoles(), s->IsUPeriodic()),
                  read_basis(s->VDegree(), s->VKnotSequence(), s->NbVPoles(), s->IsVPeriodic()),
                  ranges);
  }
  if (const auto* s = downcast<Geom_ElementarySurface>(surface)) {
    return read_elementary(*s, ranges);
  }
  if (const auto* s = downcast<Geom_RectangularTrimmedSurface>(surface)) {
    return read_surface(*s->BasisSurface(), ranges);
  }
  if (const auto* s = downcast<Geom_BezierSurface>(surface)) {
    return spline(*s, bezier_basis(s->UDegree()), bezier_basis(s->VDegree()), ranges);
  }
  if (const auto* s = downcast<Geom_SurfaceOfLinearExtrusion>(surface)) {
    const ParametricGeometry profile = read_curve(*s->BasisCurve(), ranges[0]);
    return {Extrusion{*profile.curve(), read_box(s->Direction())},
            {profile.ranges()[0], ranges[1]}};
  }
  if (const auto* s = downcast<Geom_SurfaceOfRevolution>(surface)) {
    return read_revolution(*s, ranges);
  }
  if (const auto* s = downcast<Geom_OffsetSurface>(surface)) {
    return read_offset(*s, ranges);
  }
  refuse(surface);
}

Ranges own_ranges(const Geom_Surface& surface) {
  Interval u;
  Interval v;
  surface.Bounds(u.low, u.high, v.low, v.high);
  return {read_range(u.low, u.high), read_range(v.low, v.high)};
}

}  // namespace rootbox::adapters
