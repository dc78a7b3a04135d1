// Computes Bézier pieces of a rational spline whose weights differ by orders of magnitude.
//
// A patch has one error bound for all of its poles, and division by the least weight magnifies that
// error. So a knot span is halved until the weights of each part are alike. The parts come from the
// spline's own control points in interval arithmetic, where each pole's error is in proportion to
// its own weight.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "geometry/piece.hpp"

namespace rootbox::adapters {

/// Weights count as even up to this ratio of the largest to the least. A patch's error grows with
/// the ratio, and at this value is still below 1e-11 of the patch's size.
inline constexpr double kEvenWeights = 256;

/// The control points of one knot span, relative to `origin`, with u running fastest.
struct KnotSpan {
  Vec3 origin;
  std::vector<IntervalPole> poles;
  solver::Degrees degrees{};
  /// In each direction, the 2 * degree knots round the span.
  std::array<std::span<const double>, 2> knots;
};

struct SpanPart {
  Ranges ranges;
  Patch patch;
};

/// Parts with even weights that cover these ranges of the span. Those of a curve are in order.
std::vector<SpanPart> parts_with_even_weights(const KnotSpan& span, const Ranges& ranges);

}  // namespace rootbox::adapters
