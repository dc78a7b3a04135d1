#include "io/write/section_svg.hpp"

#include <BndLib_Add3dCurve.hxx>
#include <Bnd_Box.hxx>
#include <GeomAdaptor_Curve.hxx>
#include <GeomConvert.hxx>
#include <GeomConvert_BSplineCurveToBezierCurve.hxx>
#include <Geom_BSplineCurve.hxx>
#include <Geom_BezierCurve.hxx>
#include <algorithm>
#include <array>
#include <cmath>
#include <gp_Circ.hxx>
#include <gp_Elips.hxx>
#include <numbers>
#include <numeric>

#include "io/write/csv.hpp"

namespace rootbox::plugin {
namespace {

using std::numbers::pi;

// Rounds to nine decimals, far below any tolerance, so that 2.9999999999999996 reads 3.
std::string text_of(double number) {
  constexpr double kScale = 1e9;
  std::string text;
  append_number(text, std::round(number * kScale) / kScale);
  return text;
}

std::string text_of(const gp_Pnt& point) { return text_of(point.X()) + ' ' + text_of(-point.Y()); }

void add_arc(const GeomAdaptor_Curve& arc, const gp_Elips& ellipse, std::string& data) {
  // SVG finds an arc's centre from its ends, which is ill-conditioned near a half turn.
  constexpr double kLongestArc = 0.7 * pi;
  const double first = arc.FirstParameter();
  const double last = arc.LastParameter();
  const int count = static_cast<int>(std::ceil((last - first) / kLongestArc));
  const gp_Dir major = ellipse.XAxis().Direction();
  const bool is_round = ellipse.MajorRadius() == ellipse.MinorRadius();
  const double degrees = is_round ? 0 : -std::atan2(major.Y(), major.X()) * 180 / pi;
  const bool is_clockwise = ellipse.Axis().Direction().Z() < 0;
  for (int i = 1; i <= count; ++i) {
    data += 'A' + text_of(ellipse.MajorRadius()) + ' ' + text_of(ellipse.MinorRadius()) + ' ' +
            text_of(degrees) + (is_clockwise ? " 0 1 " : " 0 0 ") +
            text_of(arc.Value(std::lerp(first, last, 1.0 * i / count)));
  }
}

// Adds Hermite's cubic for a range of the curve, or those of its halves if that strays too far.
void add_cubics(const Geom_Curve& curve, double from, double to, double tolerance,
                std::string& data) {
  constexpr double kShortest = 1e-4;  // Of the range 0 to 1. It ends the halving in any case.
  const double third = (to - from) / 3;
  const gp_XYZ start = curve.Value(from).XYZ();
  const gp_XYZ end = curve.Value(to).XYZ();
  const std::array poles{start, start + third * curve.DN(from, 1).XYZ(),
                         end - third * curve.DN(to, 1).XYZ(), end};
  const auto is_near = [&](double t) {
    const double s = 1 - t;
    const gp_XYZ point =
        s * s * (s * poles[0] + 3 * t * poles[1]) + t * t * (3 * s * poles[2] + t * poles[3]);
    // Half of the tolerance is left for the error between the samples.
    return curve.Value(std::lerp(from, to, t)).Distance(point) <= tolerance / 2;
  };
  if (to - from < kShortest ||
      std::ranges::all_of(std::array{0.15, 0.3, 0.5, 0.7, 0.85}, is_near)) {
    data += 'C' + text_of(poles[1]) + ' ' + text_of(poles[2]) + ' ' + text_of(poles[3]);
    return;
  }
  add_cubics(curve, from, std::midpoint(from, to), tolerance, data);
  add_cubics(curve, std::midpoint(from, to), to, tolerance, data);
}

void add_curve(const Handle(Geom_TrimmedCurve) & curve, double tolerance, std::string& data) {
  const GeomAdaptor_Curve adaptor(curve);
  if (adaptor.GetType() == GeomAbs_Line) {
    data += 'L' + text_of(curve->EndPoint());
  } else if (adaptor.GetType() == GeomAbs_Circle) {
    const gp_Circ circle = adaptor.Circle();
    add_arc(adaptor, gp_Elips(circle.Position(), circle.Radius(), circle.Radius()), data);
  } else if (adaptor.GetType() == GeomAbs_Ellipse) {
    add_arc(adaptor, adaptor.Ellipse(), data);
  } else {
    GeomConvert_BSplineCurveToBezierCurve spans(GeomConvert::CurveToBSplineCurve(curve));
    for (int i = 1; i <= spans.NbArcs(); ++i) add_cubics(*spans.Arc(i), 0, 1, tolerance, data);
  }
}

std::string attribute(const std::string& name, const std::string& value) {
  return ' ' + name + "=\"" + value + '"';
}

}  // namespace

ViewBox view_box_of(std::span<const PlanarSection> sections) {
  constexpr double kMargin = 0.03;  // Of the longer side: room for the strokes and the dots.
  Bnd_Box box;
  for (const PlanarSection& section : sections) {
    for (const gp_XY& point : section.points) box.Add(gp_Pnt(point.X(), point.Y(), 0));
    for (const Path& path : section.paths) {
      for (const auto& curve : path.curves)
        BndLib_Add3dCurve::Add(GeomAdaptor_Curve(curve), 0, box);
    }
  }
  if (box.IsVoid()) return {};
  const gp_XYZ sides = box.CornerMax().XYZ() - box.CornerMin().XYZ();
  const double longer = std::max(sides.X(), sides.Y());
  const double margin = longer > 0 ? kMargin * longer : 1;
  return {box.CornerMin().X() - margin, -box.CornerMax().Y() - margin, sides.X() + 2 * margin,
          sides.Y() + 2 * margin};
}

std::string path_data(const Path& path, double tolerance) {
  std::string data = 'M' + text_of(path.curves.front()->StartPoint());
  for (const auto& curve : path.curves) add_curve(curve, tolerance, data);
  return path.closed ? data + 'Z' : data;
}

std::string as_svg(std::span<const PlanarSection> sections, const std::optional<Unit>& unit) {
  constexpr double kPixels = 720;  // The longer side of a drawing that has no unit.
  // These are shares of the longer side. The tolerance is a micrometre in 100 mm.
  constexpr double kTolerance = 1e-5;
  constexpr double kStroke = 1.5 / kPixels;
  constexpr double kDot = 3 / kPixels;
  const ViewBox view = view_box_of(sections);
  const double side = std::max(view.width, view.height);
  const auto size = [&](double length) {
    return unit ? text_of(length * unit->millimetres) + "mm" : text_of(length * kPixels / side);
  };
  std::string svg = R"(<svg xmlns="http://www.w3.org/2000/svg")";
  svg += R"( xmlns:inkscape="http://www.inkscape.org/namespaces/inkscape")";
  svg += attribute("width", size(view.width)) + attribute("height", size(view.height));
  svg += attribute("viewBox", text_of(view.left) + ' ' + text_of(view.top) + ' ' +
                                  text_of(view.width) + ' ' + text_of(view.height));
  svg += R"( fill="none" stroke="black" stroke-linejoin="round")";
  svg += attribute("stroke-width", text_of(kStroke * side)) + ">\n";
  for (const PlanarSection& section : sections) {
    svg += "<g" + attribute("id", section.name) + attribute("inkscape:groupmode", "layer") + ">\n";
    for (const Path& path : section.paths)
      svg += "<path" + attribute("d", path_data(path, kTolerance * side)) + "/>\n";
    for (const gp_XY& point : section.points) {
      svg += "<circle" + attribute("cx", text_of(point.X())) +
             attribute("cy", text_of(-point.Y())) + attribute("r", text_of(kDot * side));
      svg += " fill=\"black\" stroke=\"none\"/>\n";
    }
    svg += "</g>\n";
  }
  return svg + "</svg>\n";
}

}  // namespace rootbox::plugin
