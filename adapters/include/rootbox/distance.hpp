// What `closest` returns. docs/closest.md has the full meaning of each field.
#pragma once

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
  /// Between the points of the first pair; infinite if a stopped search has found none.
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

}  // namespace rootbox
