// Inverse operations, for constraint propagation. Each narrows the interval x, and keeps every
// solution of the equation in its comment.
#pragma once

#include <initializer_list>

#include "interval/interval.hpp"

namespace rootbox::solver {

/// x * factor = product, by extended division: a factor that contains zero leaves two rays, and x
/// may meet only one of them.
inline Interval solve_product(Interval x, Interval factor, Interval product) {
  if (!factor.contains(0)) return intersection(x, product / factor);
  if (product.contains(0)) return x;
  return hull(intersection(x, product / Interval(factor.low, 0)),
              intersection(x, product / Interval(0, factor.high)));
}

/// |x| = size.
inline Interval solve_abs(Interval x, Interval size) {
  size = intersection(size, {0, kInfinity});
  return size.is_empty() ? size : hull(intersection(x, size), intersection(x, -size));
}

/// x = p + k * period for an integer k, and p in one of `pieces`.
inline Interval solve_periodic(Interval x, std::initializer_list<Interval> pieces,
                               Interval period) {
  Interval result = Interval::empty();
  for (const Interval piece : pieces) {
    if (piece.is_empty()) continue;
    const Interval periods = (x - piece) / period;
    const Interval integers(std::ceil(periods.low), std::floor(periods.high));
    if (!integers.is_empty()) result = hull(result, intersection(x, piece + integers * period));
  }
  return result;
}

}  // namespace rootbox::solver
