// Reads the trimming loops of a face, in the plane of its surface's parameters.
#pragma once

#include <TopoDS_Face.hxx>
#include <vector>

#include "geometry/parametric_geometry.hpp"

namespace rootbox::adapters {

struct TrimCurve {
  ParametricGeometry pcurve;
  bool reversed = false;
};

/// Each loop lists its curves head to tail.
using Loop = std::vector<TrimCurve>;
/// With no loops, the face is its whole surface.
using Loops = std::vector<Loop>;

/// Throws Error if the wires do not enclose a region of the parameter plane.
Loops read_loops(const TopoDS_Face& face);

/// The Bézier pieces of a curve, head to tail.
std::vector<Patch> arcs_of(const TrimCurve& curve);

}  // namespace rootbox::adapters
