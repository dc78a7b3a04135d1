// Writes planar sections as a DXF file of AutoCAD 2000, the first version with all that they need.
#pragma once

#include <optional>
#include <span>
#include <string>

#include "io/read/unit.hpp"
#include "io/write/planar_section.hpp"

namespace rootbox::plugin {

/// A layer for each section, all in z = 0. Each curve is one LINE, CIRCLE, ARC, ELLIPSE or SPLINE,
/// with no approximation, and each point is a POINT.
std::string as_dxf(std::span<const PlanarSection> sections, const std::optional<Unit>& unit);

}  // namespace rootbox::plugin
