// Reads OCCT's curves, in space and in the plane, as conics, splines and offsets.
#include <Geom2d_BSplineCurve.hxx>
#include <Geom2d_BezierCurve.hxx>
#include <Geom2d_Circle.hxx>
#include <Geom2d_Ellipse.hxx>
#include <Geom2d_Hyperbola.hxx>
#include <Geom2d_Line.hxx>
#include <Geom2d_OffsetCurve.hxx>
#include <Geom2d_Parabola.hxx>
#include <Geom2d_TrimmedCurve.hxx>
#include <Geom_BSplineCurve.hxx>
#include <Geom_BezierCurve.hxx>
#include <Geom_Circle.hxx>
#include <Geom_Ellipse.hxx>
#include <Geom_Hyperbola.hxx>
#include <Geom_Line.hxx>
#include <Geom_OffsetCurve.hxx>
#include <Geom_Parabola.hxx>
#include <Geom_TrimmedCurve.hxx>
#include <numbers>
#include <utility>

#include "geometry/read/downcast.hpp"
#include "geometry/read/read.hpp"

namespace rootbox::adapters {
namespace {

// OCCT's two families of curves have the same members under different class names.
struct InSpace {
  using Base = Geom_Curve;
  using Trimmed = Geom_TrimmedCurve;
  using Line = Geom_Line;
  using Circle = Geom_Circle;
  using Ellipse = Geom_Ellipse;
  using Parabola = Geom_Parabola;
  using Hyperbola = Geom_Hyperbola;
  using Bezier = Geom_BezierCurve;
  using BSpline = Geom_BSplineCurve;
  using OffsetCurve = Geom_OffsetCurve;

  static Box3 axis_of(const OffsetCurve& curve) { return read_box(curve.Direction()); }
};
struct InPlane {
  using Base = Geom2d_Curve;
  using Trimmed = Geom2d_TrimmedCurve;
  using Line = Geom2d_Line;
  using Circle = Geom2d_Circle;
  using Ellipse = Geom2d_Ellipse;
  using Parabola = Geom2d_Parabola;
  using Hyperbola = Geom2d_Hyperbola;
  using Bezier = Geom2d_BezierCurve;
  using BSpline = Geom2d_BSplineCurve;
  using OffsetCurve = Geom2d_OffsetCurve;

  static Box3 axis_of(const OffsetCurve& /*curve*/) { return {0, 0, 1}; }
};

ParametricGeometry line(const Box3& origin, const Box3& direction, Interval range) {
  return {Curve(Conic{Conic::Kind::line, origin, direction, {}}), {range}};
}

template <class Frame>
ParametricGeometry conic(Conic::Kind kind, const Frame& frame, Interval x, Interval y,
                         Interval range) {
  if (kind == Conic::Kind::ellipse) check_turns(range, 2 * std::numbers::pi);
  return {Curve(Conic{kind, read_box(frame.Location()), x * read_box(frame.XDirection()),
                      y * read_box(frame.YDirection())}),
          {range}};
}

template <class OcctCurve>
ParametricGeometry spline(const OcctCurve& curve, Basis basis, Interval range) {
  range = clip(range, basis);
  ControlNet net{{std::move(basis), Basis()}, {}, {}};
  net.points.reserve(net.bases[0].pole_count);
  for (int i = 1; i <= curve.NbPoles(); ++i) {
    net.points.push_back(read_vector(curve.Pole(i).Coord()));
    if (curve.IsRational()) net.weights.push_back(curve.Weight(i));
  }
  return {Curve(finish_spline(std::move(net))), {range}};
}

template <class Family>
ParametricGeometry read(const typename Family::Base& curve, Interval range) {
  using Kind = Conic::Kind;
  if (const auto* c = downcast<typename Family::BSpline>(curve)) {
    return spline(*c, read_basis(c->Degree(), c->KnotSequence(), c->NbPoles(), c->IsPeriodic()),
                  range);
  }
  if (const auto* c = downcast<typename Family::Line>(curve)) {
    return line(read_box(c->Position().Location()), read_box(c->Position().Direction()), range);
  }
  if (const auto* c = downcast<typename Family::Circle>(curve)) {
    const double radius = read_number(c->Radius());
    return conic(Kind::ellipse, c->Position(), radius, radius, range);
  }
  if (const auto* c = downcast<typename Family::Trimmed>(curve)) {
    return read<Family>(*c->BasisCurve(), range);
  }
  if (const auto* c = downcast<typename Family::Bezier>(curve)) {
    return spline(*c, bezier_basis(c->Degree()), range);
  }
  if (const auto* c = downcast<typename Family::Ellipse>(curve)) {
    return conic(Kind::ellipse, c->Position(), read_number(c->MajorRadius()),
                 read_number(c->MinorRadius()), range);
  }
  if (const auto* c = downcast<typename Family::Hyperbola>(curve)) {
    return conic(Kind::hyperbola, c->Position(), read_number(c->MajorRadius()),
                 read_number(c->MinorRadius()), range);
  }
  if (const auto* c = downcast<typename Family::Parabola>(curve)) {
    const auto& frame = c->Position();
    // OCCT evaluates a parabola of focal length 0 as its axis.
    if (c->Focal() == 0)
      return line(read_box(frame.Location()), read_box(frame.XDirection()), range);
    // OCCT's parabola is t^2 / (4 focal) along x, and t along y.
    return conic(Kind::parabola, frame, 0.25 / Interval(read_number(c->Focal())), 1, range);
  }
  if (const auto* c = downcast<typename Family::OffsetCurve>(curve)) {
    return offset_curve(read<Family>(*c->BasisCurve(), range), read_number(c->Offset()),
                        Family::axis_of(*c));
  }
  refuse(curve);
}

}  // namespace

ParametricGeometry read_curve(const Geom_Curve& curve, Interval range) {
  return read<InSpace>(curve, range);
}

ParametricGeometry read_curve(const Geom2d_Curve& curve, Interval range) {
  return read<InPlane>(curve, range);
}

ParametricGeometry read_line(const gp_Ax1& axis, Interval range) {
  return line(read_box(axis.Location()), read_box(axis.Direction()), range);
}

}  // namespace rootbox::adapters
