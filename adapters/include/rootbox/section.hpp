// What `section` and `slice` return. docs/section.md has the full meaning of each field.
#pragma once

#include <TopoDS_Edge.hxx>
#include <cstddef>
#include <vector>

#include "rootbox/distance.hpp"
#include "rootbox/intersection.hpp"

namespace rootbox {

struct SectionCurve {
  /// It has a curve in space and one on each face, and shares its vertices with its neighbours. The
  /// true intersection lies within its tolerance.
  TopoDS_Edge edge;
  /// The faces that meet here; null for a bare surface.
  TopoDS_Shape a;
  TopoDS_Shape b;
  HitKind kind = HitKind::touch;
};

/// A connected set of curves.
struct Contour {
  /// Whether it has no free end.
  bool closed = false;
  /// Infinite for an endless curve.
  double length = 0;
  /// A wire, or a compound of edges where it branches.
  TopoDS_Shape shape;
  /// Indices into `Section::curves`. Those of a wire are in its order.
  std::vector<std::size_t> curves;
};

/// Two faces; null for a bare surface.
struct FacePair {
  TopoDS_Shape a;
  TopoDS_Shape b;
};

/// A box in which the section of two faces is undecided.
struct PendingRegion : FacePair {
  gp_Pnt low;
  gp_Pnt high;
};

struct Section {
  /// True when `pending` is empty: the operands come within the tolerance nowhere but along what is
  /// reported.
  bool complete = true;
  std::vector<SectionCurve> curves;
  std::vector<Contour> contours;
  /// Isolated contacts.
  std::vector<LocationPair> points;
  /// The faces that share a region. Its outline is among the curves.
  std::vector<FacePair> overlaps;
  std::vector<PendingRegion> pending;
  Stats stats;
};

}  // namespace rootbox
