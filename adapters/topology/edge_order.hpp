// Orders the edges of a shape head to tail, so that hits can be listed along a wire.
#pragma once

#include <TopoDS_Edge.hxx>
#include <vector>

namespace rootbox::adapters {

/// The edges of a shape, perhaps with repeats, head to tail wherever they can be. OCCT's own order
/// does not serve: a wire stores its edges in any order, and keeps that order when it is reversed.
/// Empty for a shape with faces, along which no hits are listed.
std::vector<TopoDS_Edge> edges_in_order(const TopoDS_Shape& shape);

}  // namespace rootbox::adapters
