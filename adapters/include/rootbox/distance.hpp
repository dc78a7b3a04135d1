// What `closest`, `clearance` and `project` return. docs/closest.md has the full meaning of each
// field.
#pragma once

#include <gp_Vec.hxx>
#include <optional>
#include <vector>

#include "rootbox/location.hpp"
#include "rootbox/options.hpp"

namespace rootbox {

struct LocationPair {
  Location a;
  Location b;
};

struct Distance {
  /// False if a limit stopped the search. The bounds still hold, but may be far apart.
  bool complete = true;
  /// The distance between the points of the first pair; infinite if a stopped search found no pair.
  double distance = 0;
  /// Proved: no two points are closer.
  double lower_bound = 0;
  /// Every separate place that attains the distance within the tolerance, nearest first.
  std::vector<LocationPair> pairs;
  /// Whether some pair stands for infinitely many.
  bool continuum = false;
  /// Whether one operand lies within a solid of the other. The distance is still to the boundary.
  bool inside = false;
  Stats stats;
};

struct Clearance {
  /// False if a limit stopped the search before it knew.
  bool complete = true;
  /// Whether some pair is closer than the limit. If not, none is closer by more than the tolerance.
  bool closer = false;
  /// A pair that is closer than the limit. It need not be the closest.
  std::optional<LocationPair> pair;
  /// Whether one operand lies within a solid of the other. Tested only if no pair is closer.
  bool inside = false;
  Stats stats;
  /// Whether some connected part of an operand, such as one bolt of an assembly, lies within a
  /// solid of the other.
  bool buried = false;
};

/// The nearest place of a geometry to one point.
struct Projection {
  /// False if a limit stopped the search. The foot is then the best found, if any.
  bool complete = true;
  /// Negative inside a solid; infinite if there is no foot.
  double distance = 0;
  Location foot;
  /// The unit normal at the foot, pointing out of a solid. Zero if there is no normal.
  gp_Vec normal;
};

}  // namespace rootbox
