#include "geometry/uneven_weights.hpp"

#include <algorithm>

#include "polynomial/bernstein.hpp"

namespace rootbox::adapters {
namespace {

using Row = solver::Strip<IntervalPole>;

// One step of de Boor's algorithm: the blossom at `at`, from the poles that belong to the knots
// `left` and `right`. Each coefficient is computed by itself, since 1 minus the larger would lose
// the digits of the smaller.
IntervalPole de_boor_step(const IntervalPole& a, const IntervalPole& b, double left, double at,
                          double right) {
  if (at == left) return a;
  if (at == right) return b;
  const Interval whole = Interval(right) - left;
  const Interval of_a = (Interval(right) - at) / whole;
  const Interval of_b = (Interval(at) - left) / whole;
  return {of_a * a.weighted + of_b * b.weighted, of_a * a.weight + of_b * b.weight};
}

// The Bézier poles over `part`: solver::span_to_bernstein, in interval arithmetic.
void to_bernstein(Row c, std::span<const double> knots, Interval part) {
  const std::size_t n = c.degree;
  for (std::size_t level = 0; level < n; ++level) {
    for (std::size_t i = 0; i + level < n; ++i)
      c[i] = de_boor_step(c[i], c[i + 1], knots[i + level], part.low, knots[i + n]);
  }
  for (std::size_t level = 1; level <= n; ++level) {
    for (std::size_t i = n; i >= level; --i)
      c[i] = de_boor_step(c[i - 1], c[i], part.low, part.high, knots[n + i - level]);
  }
}

double weight_ratio(Row row) {
  Interval weights = Interval::empty();
  for (std::size_t i = 0; i <= row.degree; ++i) weights = hull(weights, row[i].weight);
  return weights.high / weights.low;
}

void add_parts(const KnotSpan& span, const Ranges& ranges, std::vector<SpanPart>& parts) {
  std::vector<IntervalPole> poles = span.poles;
  const std::size_t columns = span.degrees[0] + 1;
  const auto row = [&](std::size_t axis, std::size_t k) {
    return axis == 0 ? Row{&poles[k * columns], span.degrees[0]}
                     : Row{&poles[k], span.degrees[1], columns};
  };
  for (std::size_t axis = 0; axis < 2; ++axis) {
    for (std::size_t k = 0; k <= span.degrees[1 - axis]; ++k)
      to_bernstein(row(axis, k), span.knots[axis], ranges[axis]);
  }
  std::array<double, 2> ratios{};
  for (std::size_t axis = 0; axis < 2; ++axis) {
    for (std::size_t k = 0; k <= span.degrees[1 - axis]; ++k)
      ratios[axis] = std::max(ratios[axis], weight_ratio(row(axis, k)));
  }
  const std::size_t axis = ratios[1] > ratios[0] ? 1 : 0;
  const double half = ranges[axis].middle();
  if (weight_ratio({poles.data(), poles.size() - 1}) <= kEvenWeights ||
      !(ranges[axis].low < half && half < ranges[axis].high)) {
    return parts.push_back({ranges, Patch::enclosing(box_of(span.origin), poles, span.degrees)});
  }
  for (const Interval side :
       {Interval(ranges[axis].low, half), Interval(half, ranges[axis].high)}) {
    Ranges part = ranges;
    part[axis] = side;
    add_parts(span, part, parts);
  }
}

}  // namespace

std::vector<SpanPart> parts_with_even_weights(const KnotSpan& span, const Ranges& ranges) {
  std::vector<SpanPart> parts;
  add_parts(span, ranges, parts);
  return parts;
}

}  // namespace rootbox::adapters
