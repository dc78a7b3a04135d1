// Offset curves and surfaces as Bézier patches. The unit normal is no rational function, so it is
// interpolated by a polynomial with a proved error of about 1e-11, which the Patch adds to its own.
#pragma once

#include <array>
#include <functional>
#include <optional>
#include <vector>

#include "bezier/patch.hpp"

namespace rootbox::solver {

struct OffsetPart {
  std::array<Interval, 2> window;  ///< The part of the base's square that `patch` covers.
  Patch patch;
};

/// Patches that stand for base + distance * normal, wherever the offset may lie in a box for which
/// `may_matter` is true. A surface's normal is along the cross product of its derivatives, and a
/// curve's along that of its derivative and `axis`. Throws Error where there is no normal.
std::vector<OffsetPart> offset_of(const Patch& base, double distance,
                                  const std::optional<Box3>& axis,
                                  const std::function<bool(const Box3&)>& may_matter);

}  // namespace rootbox::solver
