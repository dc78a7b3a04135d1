// What `extrema` and `ray_traps` return. docs/extrema.md has the full meaning of each field.
#pragma once

#include <cstdint>
#include <vector>

#include "rootbox/location.hpp"
#include "rootbox/options.hpp"

namespace rootbox {

enum class ExtremumKind : std::uint8_t {
  minimum,
  maximum,
  saddle,
  degenerate,  ///< The second derivatives do not tell, or the pair stands for infinitely many.
};

/// Two points whose segment is at right angles to both operands.
struct Extremum {
  ExtremumKind kind = ExtremumKind::degenerate;
  double distance = 0;
  Location a;
  Location b;
  bool continuum = false;  ///< Whether it stands for infinitely many.
};

struct Extrema {
  /// False if a limit stopped the search, or some place was neither found nor excluded.
  bool complete = true;
  /// By rising distance.
  std::vector<Extremum> extrema;
  Stats stats;
};

/// A closed path that reflects off each mirror in turn.
struct Trap {
  std::vector<Location> bounces;  ///< One on each mirror, in their order.
  double length = 0;
  bool blocked = false;    ///< Whether a leg meets a mirror between its ends.
  bool continuum = false;  ///< Whether it stands for a family of infinitely many.
};

struct RayTraps {
  /// False if a limit stopped the search, or some path was neither found nor excluded.
  bool complete = true;
  /// By rising length. Each comes once, whatever its start or direction.
  std::vector<Trap> traps;
  Stats stats;
};

}  // namespace rootbox
