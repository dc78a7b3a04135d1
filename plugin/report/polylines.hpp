// Turns results into polylines and shapes for display: points, segments and closed paths.
#pragma once

#include <TopoDS_Shape.hxx>
#include <span>
#include <vector>

#include "rootbox/rootbox.hpp"

namespace rootbox::plugin {

/// The corners of a polyline. A closed one ends where it began, and a point has a single corner.
using Polyline = std::vector<gp_Pnt>;
using Polylines = std::vector<Polyline>;

/// A segment, or a single point if the ends are too close for an OCCT edge.
Polyline segment(const gp_Pnt& from, const gp_Pnt& to);

/// The hits, and then the two ends of each overlap.
Polylines polylines_of(const Intersection& result);
Polylines polylines_of(const Distance& result);
Polylines polylines_of(const Clearance& result);
Polylines polylines_of(const Extrema& result);
Polylines polylines_of(const RayTraps& result);
/// The point of each pair.
Polylines polylines_of(const Clashes& result);

/// A vertex, an edge or a wire.
TopoDS_Shape shape_of(const Polyline& polyline);
TopoDS_Shape compound_of(std::span<const Polyline> polylines);
/// The contours, and then a vertex for each isolated point.
TopoDS_Shape compound_of(const Section& section);

}  // namespace rootbox::plugin
