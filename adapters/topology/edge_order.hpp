#pragma once

#include <TopoDS_Edge.hxx>
#include <vector>

namespace rootbox::adapters {

/// The edges of a shape, perhaps some twice. Unless it has faces, they come head to tail wherever
/// they can: a wire stores its edges in any order, and keeps that order when it is reversed.
std::vector<TopoDS_Edge> edges_in_order(const TopoDS_Shape& shape);

}  // namespace rootbox::adapters
