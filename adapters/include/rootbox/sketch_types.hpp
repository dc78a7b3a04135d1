// The inputs and results of a Sketch. docs/sketch-files.md gives the meaning of each constraint.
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
    // These take a value too, unless they are references.
    distance,
    distance_x,
    distance_y,
    distance_along,
    angle,
    radius,
    diameter,
    arc_length,
    // Its value is the number of the knot.
    knot,
  };
  enum class Side : std::uint8_t { as_drawn, left, right, inside, outside };

  Type type = Type::fixed;
  /// The ids of the entities.
  std::vector<std::string> on;
  std::optional<SketchValue> value{};
  /// By default "#" and the constraint's number, such as "#3" for the third.
  std::string id{};
  /// A stated side always holds. `as_drawn` starts on the drawn side; the global search may flip
  /// it, but that of a tangency only with `all`.
  Side side = Side::as_drawn;
  /// A reference dimension only measures, and constrains nothing.
  bool reference = false;
};

struct SketchSpline {
  std::vector<std::string> poles;
  int degree = 3;
  /// Each knot is repeated by its multiplicity. By default the knots are uniform, and an open
  /// spline is clamped to its end poles.
  std::vector<double> knots{};
  std::vector<double> weights{};
  bool periodic = false;
  /// In place of `weights`: for each pole, a circle whose radius is its weight. Such weights are
  /// unknowns, and take the constraints of radii.
  std::vector<std::string> weight_circles{};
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

/// Only a point has coordinates in `at`, two or three. A circle or an arc has a `radius`; that of
/// an ellipse is its other semi-axis, at right angles to the one that is drawn.
struct SketchPose {
  std::vector<double> at;
  std::optional<double> radius;
};

using SketchSolution = std::map<std::string, SketchPose>;

enum class SketchStatus : std::uint8_t {
  solved,
  /// Proved: there is no solution in the region. Without `all`, tangencies keep their drawn sides.
  conflict,
  stopped,  ///< Neither solved nor refuted.
};

/// How far an edit could be followed, and what stopped it.
struct SketchLimit {
  enum class Cause : std::uint8_t {
    collapse,   ///< The entities `ids` shrink to nothing.
    tangency,   ///< The loci of the constraints `ids` turn tangent, and then miss each other.
    infinity,   ///< The points `ids` run off to infinity.
    redundancy  ///< The constraints `ids` determine each other, so none can change alone.
  };

  /// The last value that could be followed, for each edited dimension and parameter.
  std::map<std::string, double> values;
  Cause cause = Cause::collapse;
  std::vector<std::string> ids;
};

struct SketchResult {
  SketchStatus status = SketchStatus::solved;
  /// With `all`, proved: the region holds no other solution. With a conflict, each set is known to
  /// be minimal, and the sketch solves without one constraint of each. After a drag, the point is
  /// at its target, or no small motion brings it nearer. Always false if a limit left a component
  /// unsolved, or `max_solutions` cut the list.
  bool complete = true;
  /// Proved: an isolated exact solution lies next to each of `solutions`.
  bool certified = false;
  /// No continuous path from the drawing to its solution was proved, so parts may have flipped.
  bool jumped = false;
  /// The degrees of freedom.
  std::size_t freedom = 0;
  /// The entities that can still move.
  std::vector<std::string> moving;
  /// Minimal sets of constraints in which one follows from the others.
  std::vector<std::vector<std::string>> redundant;
  /// Minimal sets of constraints that have no solution in the region.
  std::vector<std::vector<std::string>> conflicts;
  /// Nearest to the drawing first. After an edit, each holds only the components that were solved
  /// again.
  std::vector<SketchSolution> solutions;
  /// The value of each reference dimension.
  std::map<std::string, double> measures;
  /// What the global search covers, as a range for each axis.
  Box region;
  Stats stats;
  /// Set if an edit went further than the drawing could follow.
  std::optional<SketchLimit> limit;
};

/// A sketch as OCCT shapes, which share their edges and vertices.
struct SketchShapes {
  /// By the id of the entity.
  std::map<std::string, TopoDS_Edge> edges;
  /// Each wire continues until it closes, ends or branches.
  std::vector<TopoDS_Wire> wires;
  /// Bounded by the closed wires. A wire inside another is a hole, and a wire inside a hole bounds
  /// a face again.
  std::vector<TopoDS_Face> faces;
};

}  // namespace rootbox
