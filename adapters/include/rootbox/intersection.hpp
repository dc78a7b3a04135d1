// What `intersect` returns. docs/intersect.md has the full meaning of each field.
#pragma once

#include <cstdint>
#include <vector>

#include "rootbox/location.hpp"
#include "rootbox/options.hpp"

namespace rootbox {

enum class HitKind : std::uint8_t {
  crossing,  ///< Proved: the operands pass through each other here.
  touch,     ///< They come within the tolerance, and no crossing is proved.
};

/// What the curve does at a hit on a solid.
enum class Passage : std::uint8_t {
  none,  ///< It stays on its side, or the hit is not on a solid.
  enters,
  leaves,
};

struct Hit {
  Location a;
  Location b;
  HitKind kind = HitKind::touch;
  Passage passage = Passage::none;
};

/// A stretch that both operands share.
struct Overlap {
  Hit from;
  Hit to;
};

/// A stretch of one curve or edge.
struct Stretch {
  Location from;
  Location to;
};

struct Intersection {
  /// True when `pending` is empty: the operands meet nowhere but at the hits and overlaps.
  bool complete = true;
  /// In order along the operand that is made of curves, which is `a` if both are.
  std::vector<Hit> hits;
  /// In the same order as the hits. No hit lies on an overlap.
  std::vector<Overlap> overlaps;
  /// The stretches of the curves that are undecided, because a limit stopped the search.
  std::vector<Stretch> pending;
  Stats stats;
};

}  // namespace rootbox
