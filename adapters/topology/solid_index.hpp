// The solids of a shape: which faces bound each, and at which edges those faces do not close.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "topology/element.hpp"
#include "topology/lazy.hpp"
#include "topology/shape_index.hpp"

namespace rootbox::adapters {

/// One use of an edge by a face. Both are indices of elements.
struct FaceEdge {
  std::size_t face = 0;
  std::size_t edge = 0;
  TopAbs_Orientation orientation = TopAbs_FORWARD;
};

/// Fills each element's `solids`. `indices` numbers the elements from 1, and `face_edges` is sorted
/// by face.
void mark_solids(const TopoDS_Shape& shape, const ShapeIndex& indices,
                 std::span<const FaceEdge> face_edges, std::span<Element> elements);

struct Solid {
  Box3 bounds = solver::kEmptyBox;
  std::vector<std::size_t> free_edges;
  /// A free edge that coincides with no other, and so leaves the solid open. The first query that
  /// needs it computes it.
  Lazy<std::optional<std::size_t>> open_edge;
};

struct Shell {
  std::vector<std::size_t> faces;
  /// Whether the faces' normals point out of the solid; empty if no test line could tell. The first
  /// query that needs it computes it.
  Lazy<std::optional<bool>> points_out;
};

/// The elements' SolidUse records, gathered by solid and by shell.
struct SolidIndex {
  /// Enters the element with this index and this bounding box.
  void add(std::size_t index, const Element& element, const Box3& box);

  std::vector<Solid> solids;
  std::vector<Shell> shells;
};

}  // namespace rootbox::adapters
