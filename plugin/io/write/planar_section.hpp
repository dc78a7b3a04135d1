// Turns a section that lies in a plane into paths in that plane's coordinates, for drawings.
#pragma once

#include <Geom_TrimmedCurve.hxx>
#include <gp_Ax3.hxx>
#include <gp_XY.hxx>
#include <string>
#include <vector>

#include "rootbox/section.hpp"

namespace rootbox::plugin {

/// Curves that follow each other head to tail. They lie in a plane z = constant.
struct Path {
  std::vector<Handle(Geom_TrimmedCurve)> curves;
  /// Whether it ends where it began.
  bool closed = false;
};

struct PlanarSection {
  /// Of its layer or group: letters, digits, and `_`, `-` or `.`.
  std::string name = "section";
  /// One for each wire, and several for a contour that branches.
  std::vector<Path> paths;
  std::vector<gp_XY> points;
};

/// The coordinates of a drawing of the planes with this normal, or its opposite. The model's z axis
/// points up, so the coordinate planes get (y, z) and (x, z). A level plane gets (x, y).
gp_Ax3 drawing_frame(const gp_Dir& normal);

/// The normal of a plane that holds the section, judged by points of its curves: a coordinate axis
/// if one will do. Throws Error if there is none, or the section is endless.
gp_Dir normal_of(const Section& section);

/// `section` in the `drawing_frame` of its plane. Throws Error if it is endless.
PlanarSection flatten(const Section& section, const gp_Dir& normal);

/// Throws Error if the section has an endless curve.
void require_bounded(const Section& section);

}  // namespace rootbox::plugin
