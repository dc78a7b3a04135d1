#pragma once

#include <TopoDS_Shape.hxx>
#include <algorithm>
#include <cstddef>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "geometry/form.hpp"
#include "topology/trim.hpp"

namespace rootbox::adapters {

/// A vertex, an edge or a face, or a bare point, curve or surface.
struct Element {
  explicit Element(Form geometry, TopoDS_Shape shape = {}, double own_tolerance = 0)
      : form(std::move(geometry)), support(std::move(shape)), tolerance(own_tolerance) {}

  Form form;
  TopoDS_Shape support;  ///< Null for bare geometry.
  double tolerance;
  std::shared_ptr<const Trim> trim;  ///< Of a face that is not its whole surface.
  std::vector<std::size_t> border;   ///< The indices of its edges and vertices, rising.
  bool is_border = false;            ///< Of another element.
  /// An edge between two faces, or a vertex between two edges or amid faces, that the shape passes
  /// through without turning its inside out.
  bool is_joint = false;
  bool is_mirrored = false;          ///< A face whose location turns its normal round.
  std::optional<std::size_t> solid;  ///< The number of the first solid that it bounds.

  [[nodiscard]] bool is_reversed() const {
    return !support.IsNull() && support.Orientation() == TopAbs_REVERSED;
  }
  [[nodiscard]] bool is_bounded_by(std::size_t index) const {
    return std::ranges::binary_search(border, index);
  }
};

/// Each vertex, edge and face of `shape` once, but no degenerate edge. An edge lies between its
/// vertices in the list, unless an earlier edge has them. Throws Error, naming the part at fault.
std::vector<Element> read_elements(const TopoDS_Shape& shape);

}  // namespace rootbox::adapters
