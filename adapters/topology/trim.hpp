// Reads the trimming loops of a face, in the plane of its surface's parameters, and locates boxes
// of parameters against them.
#pragma once

#include <TopoDS_Face.hxx>
#include <vector>

#include "geometry/parametric_geometry.hpp"
#include "spatial/trimming_region.hpp"
#include "topology/lazy.hpp"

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

/// Ranges that enclose the loops, with a margin in which a crossing on the face's border can be
/// proved. The margin is not extended past an end of `natural`, the ranges in which the surface is
/// regular.
Ranges ranges_around(const Loops& loops, const Ranges& natural);

/// The region of the parameter plane that a face covers. All placed copies of a face share one.
class Trim {
 public:
  Trim(Loops loops, bool are_all_holes) : loops_(std::move(loops)), are_all_holes_(are_all_holes) {}

  /// Whether this box of parameters lies inside the region, outside it, or perhaps on its boundary.
  [[nodiscard]] solver::Side locate(Interval u, Interval v) const;

 private:
  Loops loops_;
  bool are_all_holes_;
  Lazy<solver::TrimmingRegion> region_;
};

}  // namespace rootbox::adapters
