// The unit that the solver works on: a Bézier patch, and the way back to OCCT's parameters.
#pragma once

#include <array>
#include <cmath>
#include <cstdint>
#include <utility>

#include "bezier/patch.hpp"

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
  enum class Parametrisation : std::uint8_t { even, circular, hyperbolic };

  Interval range;
  Parametrisation parametrisation = Parametrisation::even;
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

/// Calls `visit(part)` for parts that cover the bounded `range` in order. They are cut at ± `unit`
/// times the powers of `growth`, so that each part's rounding error follows its distance from 0.
template <class Visit>
void for_each_graded_part(Interval range, double unit, double growth, Visit visit) {
  constexpr double kLeastRest = 0.1;  // As a share of the cut: a sliver is no part of its own.
  const auto cut_at = [&](double cut) {
    const double rest = kLeastRest * std::abs(cut);
    if (!(range.low + rest < cut && cut + rest < range.high)) return;
    visit(Interval(range.low, cut));
    range.low = cut;
  };
  if (range.width() > unit) {
    double cut = unit;
    while (cut < -range.low) cut *= growth;
    while (cut >= unit) cut_at(-std::exchange(cut, cut / growth));
    cut = unit;
    while (cut < range.high) cut_at(std::exchange(cut, cut * growth));
  }
  visit(range);
}

/// A straight piece up to this long has a rounding error far below the default tolerance. Farther
/// out, each piece is this many times as long as the last.
inline constexpr double kLongestPiece = 0x1p16;
inline constexpr double kPieceGrowth = 8;

struct Piece {
  Patch patch;
  std::array<Span, 2> spans;

  [[nodiscard]] Piece part(const Ranges& window) const {
    return {patch.part(window), {spans[0].part(window[0]), spans[1].part(window[1])}};
  }
};

}  // namespace rootbox::adapters
