// Writes planar sections as SVG. Lines, circles and ellipses stay exact, and other curves become
// cubic Bézier curves.
#pragma once

#include <optional>
#include <span>
#include <string>

#include "io/read/unit.hpp"
#include "io/write/planar_section.hpp"

namespace rootbox::plugin {

/// A rectangle in SVG's coordinates, in which y points down: the point (x, y) is at (x, -y).
struct ViewBox {
  double left = 0;
  double top = 0;
  double width = 1;
  double height = 1;
};

/// Holds all of the sections, with a margin.
ViewBox view_box_of(std::span<const PlanarSection> sections);

/// The attribute `d` of a `<path>`, in the coordinates of ViewBox. Its cubics keep within
/// `tolerance` of their curves, as judged by samples. Joined for all paths of a solid's section,
/// and filled by the rule `evenodd`, it shows the material.
std::string path_data(const Path& path, double tolerance);

/// A file with a group for each section. With a unit it is at full scale.
std::string as_svg(std::span<const PlanarSection> sections, const std::optional<Unit>& unit);

}  // namespace rootbox::plugin
