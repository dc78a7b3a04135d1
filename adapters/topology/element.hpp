// Reads an OCCT shape as a flat list of elements: its vertices, edges and faces, each with its
// geometry, tolerance and border.
#pragma once

#include <TopoDS_Shape.hxx>
#include <algorithm>
#include <cstddef>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "geometry/parametric_geometry.hpp"
#include "topology/trim.hpp"

namespace rootbox::adapters {

/// How an element takes part in the boundary of one solid.
struct SolidUse {
  std::size_t solid = 0;  ///< From 0, in the order of TopExp::MapShapes.
  /// A shell is a connected set of faces whose normals all point to the same side of the solid.
  /// Shells are numbered across the model. An edge or a vertex has the shell of one of its faces.
  std::size_t shell = 0;
  bool is_free = false;  ///< An edge at which the solid's faces do not pair up.
};

/// A vertex, an edge or a face, or a bare point, curve or surface.
struct Element {
  explicit Element(ParametricGeometry own_geometry, TopoDS_Shape shape = {},
                   double own_tolerance = 0)
      : geometry(std::move(own_geometry)), support(std::move(shape)), tolerance(own_tolerance) {}

  ParametricGeometry geometry;
  TopoDS_Shape support;  ///< Null for bare geometry.
  double tolerance;
  std::shared_ptr<const Trim> trim;  ///< Null except for a trimmed face.
  std::vector<std::size_t> border;   ///< The indices of its edges and vertices, rising.
  bool is_border = false;            ///< Whether it lies in another element's border.
  /// A joint is an edge between two faces, or a vertex between two edges or amid faces, across
  /// which the shape's orientation is consistent.
  bool is_joint = false;
  bool is_mirrored = false;      ///< A face whose location reverses its normal.
  std::vector<SolidUse> solids;  ///< One for each solid that the element bounds.

  [[nodiscard]] bool is_reversed() const {
    return !support.IsNull() && support.Orientation() == TopAbs_REVERSED;
  }
  /// Whether a face's normal is against the cross product of its derivatives.
  [[nodiscard]] bool is_flipped() const { return is_reversed() != is_mirrored; }
  /// Whether this is a face that edges bound all round, and not only at its holes.
  [[nodiscard]] bool has_outer_loop() const { return trim && !trim->has_only_holes(); }
  /// Null unless the element bounds that solid.
  [[nodiscard]] const SolidUse* use_by(std::size_t solid) const {
    const auto use = std::ranges::find(solids, solid, &SolidUse::solid);
    return use != solids.end() ? &*use : nullptr;
  }
  [[nodiscard]] bool is_bounded_by(std::size_t index) const {
    return std::ranges::binary_search(border, index);
  }
};

/// Each vertex, edge and face of `shape` once, but no degenerate edge. An edge lies between its
/// vertices in the list, unless an earlier edge has them. Throws Error, naming the part at fault.
std::vector<Element> read_elements(const TopoDS_Shape& shape);

}  // namespace rootbox::adapters
