// A point of a result, with the sub-shape that it lies on and its parameters there.
#pragma once

#include <TopoDS_Shape.hxx>
#include <gp_Pnt.hxx>

namespace rootbox {

/// A place on one operand.
struct Location {
  /// Planar geometry lies in z = 0.
  gp_Pnt point;
  /// The vertex, edge or face of lowest dimension that holds the point; null for bare geometry.
  TopoDS_Shape support;
  /// Parameters on the support, or on the bare curve (`u`) or surface. An unused parameter is 0.
  double u = 0;
  double v = 0;
};

}  // namespace rootbox
