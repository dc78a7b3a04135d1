// Results as things to look at: points, segments and closed paths.
#pragma once

#include <TopoDS_Shape.hxx>
#include <span>
#include <vector>

#include "rootbox/rootbox.hpp"

namespace rootbox::plugin {

/// The corners of a polyline. A closed one ends where it began, and a point has one.
using Figure = std::vector<gp_Pnt>;
using Figures = std::vector<Figure>;

/// A point if the ends are closer than OCCT lets an edge be.
Figure segment(const gp_Pnt& from, const gp_Pnt& to);

/// The hits, and then the two ends of each overlap.
Figures figures_of(const Intersection& result);
Figures figures_of(const Distance& result);
Figures figures_of(const Clearance& result);
Figures figures_of(const Extrema& result);
Figures figures_of(const RayTraps& result);

/// A vertex, an edge or a wire.
TopoDS_Shape shape_of(const Figure& figure);
TopoDS_Shape compound_of(std::span<const Figure> figures);

}  // namespace rootbox::plugin
