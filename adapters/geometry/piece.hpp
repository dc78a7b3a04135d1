// A piece is a Bézier patch of a curve or surface, with the map from the patch's parameters back to
// OCCT's.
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

/// The increasing map from a patch's parameter in [0, 1] to the geometry's own parameter.
struct Span {
  /// The map is linear except on a rational quadratic arc, whose angle or hyperbolic angle
  /// is not linear in the patch's parameter.
  enum class Parametrisation : std::uint8_t { linear, circular, hyperbolic };

  Interval range;
  Parametrisation parametrisation = Parametrisation::linear;
  /// The part of [0, 1] that the patch covers, if the patch was cut from one that covered `range`.
  Interval window{0, 1};

  [[nodiscard]] Interval covered() const { return {at(0), at(1)}; }
  /// The span of this part of the patch.
  [[nodiscard]] Span part(Interval of_patch) const;
  /// The part of the patch that `values` cover, up to rounding.
  [[nodiscard]] Interval window_of(Interval values) const;

  /// The geometry's parameter at the patch's parameter s, up to rounding.
  [[nodiscard]] double at(double s) const;
  /// Encloses the image of the part of `part` that lies in [0, 1].
  [[nodiscard]] Interval over(Interval part) const;
  /// A parameter s, and the value `at(s)`.
  struct Known {
    double s = 0;
    double value = 0;
  };
  /// Like `over(part)`, but quicker and a little wider if `part` is a tiny interval round
  /// `known.s`.
  [[nodiscard]] Interval over(Interval part, Known known) const;
};

/// Calls `visit(part)` for parts that cover the bounded `range` in order. They are cut at ± `unit`
/// times the powers of `growth`, so that each part's rounding error follows its distance from 0.
template <class Visit>
void for_each_graded_part(Interval range, double unit, double growth, Visit visit) {
  // A cut is skipped if it would leave a sliver, shorter than this share of the cut's value.
  constexpr double kLeastRest = 0.1;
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

/// A straight piece up to kLongestPiece long has a rounding error far below the default tolerance.
/// Farther out, each piece is kPieceGrowth times as long as the last.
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
