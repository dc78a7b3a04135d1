// What goes into a Sketch, and what comes out. docs/sketch.md has the meaning of each constraint.
#pragma once

#include <TopoDS_Edge.hxx>
#include <TopoDS_Face.hxx>
#include <TopoDS_Wire.hxx>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "rootbox/solver.hpp"

namespace rootbox {

/// A number, or a formula in the sketch's parameters. Angles are in degrees.
using SketchValue = std::variant<double, std::string>;

struct SketchConstraint {
  enum class Type : std::uint8_t {
    fixed,
    coincident,
    on,
    midpoint,
    horizontal,
    vertical,
    parallel,
    perpendicular,
    concentric,
    symmetric,
    tangent,
    equal,
    coplanar,
    focus,
    // These take a value.
    ratio,
    difference,
    refraction,
    min_distance,
    max_distance,
    // So do these, which may instead be references.
    distance,
    distance_x,
    distance_y,
    distance_along,
    angle,
    radius,
    diameter,
    arc_length,
  };
  enum class Side : std::uint8_t { as_drawn, left, right, inside, outside };

  Type type = Type::fixed;
  std::vector<std::string> on;
  std::optional<SketchValue> value{};
  /// If it is empty, the third constraint is called "#3".
  std::string id{};
  Side side = Side::as_drawn;
  /// It only measures.
  bool reference = false;
};

struct SketchSpline {
  std::vector<std::string> poles;
  int degree = 3;
  /// Each as often as it counts. Without any, they are even, and an open spline ends at its end
  /// poles.
  std::vector<double> knots{};
  std::vector<double> weights{};
  bool periodic = false;
};

/// The time limit is 10 seconds unless it is set. The tolerance is the largest residual of a
/// constraint, as a length; by default about 1e-11 of the size of what it constrains.
struct SketchOptions : Options {
  /// List every solution, on either side of each tangency.
  bool all = false;
  std::size_t max_solutions = 100;
  /// A range of x, one of y, and perhaps one of z, for the global search.
  Box region{};
};

/// Of a point, its two or three coordinates. Of a circle, an arc or an ellipse, its radius.
struct SketchPose {
  std::vector<double> at;
  std::optional<double> radius;
};

using SketchSolution = std::map<std::string, SketchPose>;

enum class SketchStatus : std::uint8_t {
  solved,
  conflict,  ///< Proved: there is no solution in the region.
  stopped,   ///< Neither solved nor refuted.
};

struct SketchResult {
  SketchStatus status = SketchStatus::solved;
  /// With `all`, proved: the region holds no other solution. With a conflict, each set is known to
  /// be minimal, and there is none apart from them. After a drag, it did not give up on the way.
  bool complete = true;
  /// Proved: an isolated exact solution lies next to each one given.
  bool certified = false;
  /// The drawing could not be followed continuously to its solution, so parts may have flipped.
  bool jumped = false;
  std::size_t freedom = 0;
  /// The entities that can still move.
  std::vector<std::string> moving;
  /// Minimal sets of constraints.
  std::vector<std::vector<std::string>> redundant;
  std::vector<std::vector<std::string>> conflicts;
  /// Nearest to the drawing first. After an edit, they hold only the part that was solved again.
  std::vector<SketchSolution> solutions;
  /// The value of each reference dimension.
  std::map<std::string, double> measures;
  Box region;
  Stats stats;
};

/// They share their edges and vertices.
struct SketchShapes {
  /// By the id of the entity.
  std::map<std::string, TopoDS_Edge> edges;
  /// Each runs until it closes, ends or branches.
  std::vector<TopoDS_Wire> wires;
  /// Within the closed wires. A wire inside another is a hole, and one inside that is a face again.
  std::vector<TopoDS_Face> faces;
};

}  // namespace rootbox
