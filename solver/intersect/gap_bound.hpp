// Proves that a curve a(t) stays near a patch b over a whole range of t.
//
// A polynomial p(t) is fitted to the parameters of the curve's foot points. Then a(t) - b(p(t)) is
// a rational function of known degree, so its values at enough Chebyshev nodes bound it everywhere
// (the inequality of Ehlich and Zeller). The fit is a heuristic: any p within the patch is sound.
#pragma once

#include <span>

#include "bezier/jet.hpp"

namespace rootbox::solver {

/// The parameters of b at an approximate foot point of a(t).
struct FootSample {
  double t = 0;
  Parameters on_b{};
};

/// A bound on the error of a computed distance between a point of `a` and one of `b`.
double gap_error(const Patch& a, const Patch& b);

/// True if it is proved that each point of `a` from the first sample to the last is within `bound`
/// of `b`. The samples are in the order of t, and near enough to guess the feet between them. The
/// proof succeeds only if the true gap is below the bound by a fifth, plus four `gap_error`s.
bool is_gap_below(const Patch& a, const Patch& b, std::span<const FootSample> samples,
                  double bound);

}  // namespace rootbox::solver
