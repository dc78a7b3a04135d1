// The unit that the solver works on: a Bézier patch, and the way back to OCCT's parameters.
#pragma once

#include <array>
#include <cstdint>

#include "polynomial/patch.hpp"

namespace rootbox::adapters {

using solver::Box3;
using solver::Interval;
using solver::IntervalPole;
using solver::Patch;
using solver::Vec3;

/// Ranges of u and v. A parameter that the geometry lacks is 0.
using Ranges = std::array<Interval, 2>;

/// The rising map from a patch's parameter in [0, 1] to a range of the geometry's own.
struct Span {
  /// A rational quadratic arc runs through its angle, or hyperbolic angle, unevenly.
  enum class Pace : std::uint8_t { even, circular, hyperbolic };

  Interval range;
  Pace pace = Pace::even;
  /// The part of that map's [0, 1] that the patch covers.
  Interval window{0, 1};

  [[nodiscard]] Interval covered() const { return {at(0), at(1)}; }
  /// The span of this part of the patch.
  [[nodiscard]] Span part(Interval of_patch) const;
  /// The part of the patch that `values` cover, up to rounding.
  [[nodiscard]] Interval window_of(Interval values) const;

  [[nodiscard]] double at(double s) const;
  /// Holds the image of `part`, as far as that lies in [0, 1].
  [[nodiscard]] Interval over(Interval part) const;
  /// A result of `at`.
  struct Known {
    double s = 0;
    double value = 0;
  };
  /// The same, but quicker and a little wider if the part is a speck round a known point.
  [[nodiscard]] Interval over(Interval part, Known known) const;
};

struct Piece {
  Patch patch;
  std::array<Span, 2> spans;

  [[nodiscard]] Piece part(const Ranges& window) const {
    return {patch.part(window), {spans[0].part(window[0]), spans[1].part(window[1])}};
  }
};

}  // namespace rootbox::adapters
