#include "io/write/clash_picture.hpp"

#include <GeomAdaptor_Curve.hxx>
#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <sstream>

#include "io/write/section_svg.hpp"
#include "rootbox/rootbox.hpp"

namespace rootbox::plugin {
namespace {

using Polygon = std::vector<gp_XY>;
using Sections = std::array<PlanarSection, 2>;

constexpr double kPixels = 320;  // The side of a picture.

// A square of the cutting plane. Browsers compute in single precision, which cannot show a micron
// on a large part, so curves are flattened and clipped here.
struct View {
  gp_XY centre;
  double side = 1;

  [[nodiscard]] gp_XY pixel_of(const gp_Pnt& point) const {
    return {kPixels * (0.5 + (point.X() - centre.X()) / side),
            kPixels * (0.5 - (point.Y() - centre.Y()) / side)};
  }
};

// Adds the chords of a range of the curve. They are fine only where the view can see them.
void add_chords(const Geom_Curve& curve, double from, double to, const View& view, int halvings,
                Polygon& polygon) {
  constexpr double kFlat = 0.1;  // In pixels.
  const double half = std::midpoint(from, to);
  const gp_XY start = view.pixel_of(curve.Value(from));
  const gp_XY middle = view.pixel_of(curve.Value(half));
  const gp_XY end = view.pixel_of(curve.Value(to));
  const bool is_far =
      (middle - gp_XY(kPixels, kPixels) / 2).Modulus() > kPixels + (end - start).Modulus();
  if (halvings == 0 || is_far || (middle - (start + end) / 2).Modulus() < kFlat) {
    polygon.push_back(end);
    return;
  }
  add_chords(curve, from, half, view, halvings - 1, polygon);
  add_chords(curve, half, to, view, halvings - 1, polygon);
}

// In pixels. A closed path ends with its first point.
Polygon polygon_of(const Path& path, const View& view) {
  constexpr int kStepsPerSpan = 8;  // No step then holds a bend that its middle would miss.
  constexpr int kMostHalvings = 30;
  Polygon polygon{view.pixel_of(path.curves.front()->StartPoint())};
  for (const auto& curve : path.curves) {
    const GeomAdaptor_Curve adaptor(curve);
    const int steps =
        adaptor.GetType() == GeomAbs_Line ? 1 : kStepsPerSpan * adaptor.NbIntervals(GeomAbs_CN);
    const auto at = [&](int i) {
      return std::lerp(curve->FirstParameter(), curve->LastParameter(), 1.0 * i / steps);
    };
    for (int i = 0; i < steps; ++i)
      add_chords(*curve, at(i), at(i + 1), view, kMostHalvings, polygon);
  }
  return polygon;
}

// Sutherland and Hodgman's clipping. The new sides lie outside the picture, where they are not
// seen.
Polygon clipped(Polygon polygon) {
  constexpr double kReach = 0.55 * kPixels;
  for (const gp_XY& outward : {gp_XY(1, 0), gp_XY(-1, 0), gp_XY(0, 1), gp_XY(0, -1)}) {
    const auto excess = [&](const gp_XY& p) {
      return (p - gp_XY(kPixels, kPixels) / 2).Dot(outward) - kReach;
    };
    Polygon kept;
    for (std::size_t i = 0; i < polygon.size(); ++i) {
      const gp_XY& p = polygon[i];
      const gp_XY& q = polygon[std::min(i + 1, polygon.size() - 1)];
      if (excess(p) <= 0) kept.push_back(p);
      if ((excess(p) <= 0) != (excess(q) <= 0))
        kept.push_back(p + (q - p) * (excess(p) / (excess(p) - excess(q))));
    }
    if (!kept.empty() && polygon.front().IsEqual(polygon.back(), 0)) kept.push_back(kept.front());
    polygon = std::move(kept);
  }
  return polygon;
}

double rounded(double pixels) { return std::round(10 * pixels) / 10; }

// The attribute `d` for the paths that are closed, or for those that are not.
std::string data_of(const PlanarSection& section, bool closed, const View& view) {
  std::ostringstream out;
  for (const Path& path : section.paths) {
    if (path.closed != closed) continue;
    Polygon polygon = polygon_of(path, view);
    if (closed) polygon.back() = polygon.front();
    for (char command = 'M'; const gp_XY& p : clipped(std::move(polygon)))
      out << std::exchange(command, 'L') << rounded(p.X()) << ' ' << rounded(p.Y());
  }
  return out.str();
}

// A bar of a round length, up to a third of the picture.
std::string scale_bar(const View& view, const std::string& unit) {
  const double most = view.side / 3;
  double length = std::pow(10, std::floor(std::log10(most)));
  length *= 5 * length <= most ? 5 : 2 * length <= most ? 2 : 1;
  std::ostringstream out;
  out << R"(<path fill="none" stroke="#222" d="M10 )" << kPixels - 14 << "v4h"
      << rounded(kPixels * length / view.side) << R"(v-4"/><text x="14" y=")" << kPixels - 16
      << R"(" stroke="white" stroke-width="3" paint-order="stroke">)" << length << ' ' << unit
      << "</text>";
  return out.str();
}

std::string svg_of(const Sections& sections, const gp_Pnt& point, const View& view,
                   const std::string& id, const std::string& unit) {
  const std::array fills{data_of(sections[0], true, view), data_of(sections[1], true, view)};
  const std::array colours{kColourOfA, kColourOfB};
  std::ostringstream out;
  out << R"(<svg xmlns="http://www.w3.org/2000/svg" role="img" fill-rule="evenodd" )"
      << R"(font-family="sans-serif" font-size="12" width=")" << kPixels << R"(" height=")"
      << kPixels << R"(" viewBox="0 0 )" << kPixels << ' ' << kPixels
      << R"("><title>A section of both solids</title><rect width="100%" height="100%" fill="white"/>)";
  for (std::size_t i = 0; i < 2; ++i) {
    out << R"(<path fill-opacity="0.35" fill=")" << colours.at(i) << R"(" d=")" << fills.at(i)
        << "\"/>";
  }
  out << R"(<clipPath id=")" << id << R"("><path clip-rule="evenodd" d=")" << fills[0]
      << R"("/></clipPath><path clip-path="url(#)" << id << ")\" fill=\"" << kColourOfOverlap
      << R"(" d=")" << fills[1] << "\"/>";
  for (std::size_t i = 0; i < 2; ++i) {
    out << R"(<path fill="none" stroke-width="1.2" stroke=")" << colours.at(i) << R"(" d=")"
        << fills.at(i) << data_of(sections.at(i), false, view) << "\"/>";
  }
  const gp_XY mark = view.pixel_of(point);
  out << R"(<circle r="5" fill="none" stroke="#222" stroke-width="1.5" cx=")" << rounded(mark.X())
      << R"(" cy=")" << rounded(mark.Y()) << "\"/>" << scale_bar(view, unit) << "</svg>";
  return out.str();
}

// The plane holds the direction across the gap or the overlap, so that it shows its true thickness.
// Within that, its normal is as close to a coordinate axis as it can be.
gp_Dir normal_for(const Clash& clash, std::span<const Geometry> solids, const Options& options) {
  gp_XYZ across = clash.on_b.XYZ() - clash.on_a.XYZ();
  if (clash.relation != Relation::near) {
    const Projection a = project({clash.point}, solids[0], options)[0];
    const Projection b = project({clash.point}, solids[1], options)[0];
    across = (std::abs(a.distance) <= std::abs(b.distance) ? a : b).normal.XYZ();
  }
  if (!(across.Modulus() > 0)) return gp::DZ();
  across.Normalize();
  const gp_XYZ axis = std::ranges::min({gp::DZ().XYZ(), gp::DY().XYZ(), gp::DX().XYZ()}, {},
                                       [&](const gp_XYZ& v) { return std::abs(v.Dot(across)); });
  return axis - across * axis.Dot(across);
}

// The closest points of a near pair often lie on the rims of faces, where the plane only grazes a
// solid. It is then shifted a little to either side.
Sections sections_of(std::span<const Geometry> solids, const gp_Pnt& point, const gp_Dir& normal,
                     const Options& options) {
  constexpr double kShift = 1e-3;  // Far above the tolerances of files, and too little to see.
  Sections best;
  int best_score = -1;
  for (const double shift : {0.0, kShift, -kShift}) {
    const gp_Pln plane(point.XYZ() + shift * normal.XYZ(), normal);
    Sections sections;
    int score = 0;
    for (std::size_t i = 0; i < 2; ++i) {
      const Section cut = slice(solids[i], {plane}, options)[0];
      sections.at(i) = flatten(cut, normal);
      const std::vector<Path>& paths = sections.at(i).paths;
      if (!paths.empty() && cut.overlaps.empty() && std::ranges::all_of(paths, &Path::closed))
        ++score;
    }
    if (score == 2) return sections;
    if (score > best_score) best = sections;
    best_score = std::max(best_score, score);
  }
  return best;
}

// Holds the clash's box. A near pair has none, and gets the size of the smaller section.
View overview_of(const Clash& clash, const Sections& sections, const gp_Trsf& motion) {
  constexpr double kMargin = 1.6;  // Enough of the surroundings to recognise the place.
  const gp_XYZ box = clash.high.XYZ() - clash.low.XYZ();
  const auto extent = [&](int row) {
    return std::abs(motion.Value(row, 1)) * box.X() + std::abs(motion.Value(row, 2)) * box.Y() +
           std::abs(motion.Value(row, 3)) * box.Z();
  };
  double side = std::max(extent(1), extent(2));
  if (!(side > 0)) {
    side = std::numeric_limits<double>::infinity();
    for (const PlanarSection& section : sections) {
      const ViewBox view = view_box_of({&section, 1});
      if (!section.paths.empty()) side = std::min(side, std::max(view.width, view.height));
    }
  }
  const gp_Pnt centre = gp_Pnt((clash.low.XYZ() + clash.high.XYZ()) / 2).Transformed(motion);
  return {{centre.X(), centre.Y()}, kMargin * std::max(side, 2 * clash.distance)};
}

}  // namespace

std::vector<std::string> pictures_of(const Clash& clash, const std::string& id,
                                     const std::string& unit, const Options& options) {
  constexpr double kLeastPixels = 10;  // A thinner overlap or gap gets a closer view,
  constexpr double kCloserView = 8;    // whose side is this many thicknesses.
  const std::array solids{Geometry(clash.a.shape), Geometry(clash.b.shape)};
  const gp_Dir normal = normal_for(clash, solids, options);
  const Sections sections = sections_of(solids, clash.point, normal, options);
  if (sections[0].paths.empty() && sections[1].paths.empty()) return {};
  gp_Trsf motion;
  motion.SetTransformation(drawing_frame(normal));
  const gp_Pnt point = clash.point.Transformed(motion);
  const View view = overview_of(clash, sections, motion);
  std::vector pictures{svg_of(sections, point, view, id, unit)};
  const double thickness = std::max(2 * clash.depth, clash.distance);
  if (thickness > 0 && thickness * kPixels < kLeastPixels * view.side) {
    const View closer{{point.X(), point.Y()}, kCloserView * thickness};
    pictures.push_back(svg_of(sections, point, closer, id + "-closer", unit));
  }
  return pictures;
}

}  // namespace rootbox::plugin
