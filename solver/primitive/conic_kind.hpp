// The kinds of conic, as curves origin + f(t) x + g(t) y with OCCT's parameters.
#pragma once

#include <cstdint>

namespace rootbox::solver {

enum class ConicKind : std::uint8_t {
  line,       ///< f = t, and y is zero.
  ellipse,    ///< f = cos t, g = sin t.
  parabola,   ///< f = t^2, g = t.
  hyperbola,  ///< f = cosh t, g = sinh t.
};

}  // namespace rootbox::solver
