// The solids of a shape: which faces bound each, and at which edges those faces do not close.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "topology/element.hpp"
#include "topology/lazy.hpp"
#include "topology/shape_index.hpp"

namespace rootbox::adapters {

/// Fills each element's `solids`. `indices` numbers the elements from 1.
void mark_solids(const TopoDS_Shape& shape, const ShapeIndex& indices, std::span<Element> elements);

struct Solid {
  Box3 bounds = solver::kNowhere;
  std::vector<std::size_t> free_edges;
  /// A free edge that lies along no other. A query fills this in.
  Lazy<std::optional<std::size_t>> open_edge;
};

struct Shell {
  std::vector<std::size_t> faces;
  /// Whether its faces' normals point out of what the solid encloses, if a line can tell. A query
  /// fills this in.
  Lazy<std::optional<bool>> points_out;
};

/// What the elements' `solids` say, by solid and by shell.
struct SolidIndex {
  SolidIndex() = default;
  /// `boxes` has one for each element.
  SolidIndex(std::span<const Element> elements, std::span<const Box3> boxes);

  std::vector<Solid> solids;
  std::vector<Shell> shells;
};

}  // namespace rootbox::adapters
