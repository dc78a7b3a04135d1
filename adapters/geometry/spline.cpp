#include "geometry/spline.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "geometry/uneven_weights.hpp"
#include "polynomial/bernstein.hpp"

namespace rootbox::adapters {
namespace {

using solver::Pole;
using solver::Strip;

// The part of one knot span that a range covers.
struct KnotInterval {
  std::size_t first_pole;
  Interval part;  // Shifted into the basis's domain, if the basis is periodic.
  Span span;      // The same part in the parameters of the range, without that shift.
};

// The index of the knot span that holds t, which lies in the basis's domain.
std::size_t span_at(const Basis& basis, double t) {
  const auto after = t < basis.domain().high ? std::ranges::upper_bound(basis.knots, t)
                                             : std::ranges::lower_bound(basis.knots, t);
  return static_cast<std::size_t>(after - basis.knots.begin()) - 1;
}

std::vector<KnotInterval> knot_intervals(const Basis& basis, Interval range) {
  if (basis.degree == 0) return {{0, {}, {}}};
  const Interval domain = basis.domain();
  const double period = domain.width();
  std::vector<KnotInterval> result;
  result.reserve(basis.pole_count);
  double turn = basis.periodic ? std::floor((range.low - domain.low) / period) : 0;
  for (bool more = true; more; ++turn) {
    const double shift = turn * period;
    const Interval wanted(std::clamp(range.low - shift, domain.low, domain.high),
                          std::clamp(range.high - shift, domain.low, domain.high));
    for (std::size_t k = span_at(basis, wanted.low), last = span_at(basis, wanted.high); k <= last;
         ++k) {
      const Interval part = intersection(wanted, {basis.knots[k], basis.knots[k + 1]});
      if (part.width() > 0 || (result.empty() && wanted.width() == 0)) {
        result.push_back({k - basis.degree, part, {{part.low + shift, part.high + shift}}});
      }
    }
    more = basis.periodic && range.high - shift > domain.high;
  }
  // Shifting by periods rounds, and the pieces must still join up and end where the range does.
  result.front().span.range.low = range.low;
  for (std::size_t i = 0; i < result.size(); ++i) {
    Interval& own = result[i].span.range;
    if (i > 0) own.low = result[i - 1].span.range.high;
    own.high = i + 1 == result.size() ? range.high : std::clamp(own.high, own.low, range.high);
  }
  return result;
}

std::size_t index_of(const ControlNet& net, std::size_t i, std::size_t j) {
  const std::size_t columns = net.bases[0].pole_count;
  const std::size_t rows = net.bases[1].pole_count;
  return (j < rows ? j : j % rows) * columns + (i < columns ? i : i % columns);
}

// Calls `visit(index)` for each control point of the knot span, u running fastest.
template <class Visit>
void for_each_pole(const ControlNet& net, const KnotInterval& u, const KnotInterval& v,
                   Visit visit) {
  for (std::size_t j = 0; j <= net.bases[1].degree; ++j) {
    for (std::size_t i = 0; i <= net.bases[0].degree; ++i)
      visit(index_of(net, u.first_pole + i, v.first_pole + j));
  }
}

bool has_even_weights(const ControlNet& net, const KnotInterval& u, const KnotInterval& v) {
  if (net.weights.empty()) return true;
  Interval weights = Interval::empty();
  for_each_pole(net, u, v, [&](std::size_t index) { weights = hull(weights, net.weights[index]); });
  return weights.high <= kEvenWeights * weights.low;
}

KnotSpan knot_span(const ControlNet& net, const KnotInterval& u, const KnotInterval& v) {
  const auto knots_of = [&](std::size_t axis, const KnotInterval& interval) {
    return std::span(net.bases[axis].knots)
        .subspan(interval.first_pole + 1, 2 * net.bases[axis].degree);
  };
  KnotSpan span{net.points[index_of(net, u.first_pole, v.first_pole)],
                {},
                {net.bases[0].degree, net.bases[1].degree},
                {knots_of(0, u), knots_of(1, v)}};
  for_each_pole(net, u, v, [&](std::size_t index) {
    const Interval weight = net.weights[index];
    span.poles.push_back({weight * (box_of(net.points[index]) - box_of(span.origin)), weight});
  });
  return span;
}

// The span of `part`, which lies within `interval.part`, in the unshifted parameters.
Span span_of(const KnotInterval& interval, Interval part) {
  const Interval whole = interval.span.range;
  const auto shifted = [&](double t) {
    if (t == interval.part.low) return whole.low;
    if (t == interval.part.high) return whole.high;
    return std::clamp(t + (whole.low - interval.part.low), whole.low, whole.high);
  };
  return {{shifted(part.low), shifted(part.high)}};
}

// The Bézier patch over these parts of one knot span, by knot insertion along u and then v.
Patch convert(const ControlNet& net, const KnotInterval& u, const KnotInterval& v) {
  const std::size_t columns = net.bases[0].degree + 1;
  const std::size_t rows = net.bases[1].degree + 1;
  const Vec3 origin =
      net.points[index_of(net, u.first_pole + columns / 2, v.first_pole + rows / 2)];
  std::vector<Pole> poles;
  poles.reserve(columns * rows);
  Vec3 largest;
  double heaviest = 0;
  for_each_pole(net, u, v, [&](std::size_t index) {
    const double weight = net.weights.empty() ? 1 : net.weights[index];
    poles.push_back(Pole::of(weight * (net.points[index] - origin), weight));
    largest = max(largest, abs(poles.back().weighted()));
    heaviest = std::max(heaviest, weight);
  });
  const auto knots_of = [&](std::size_t axis, const KnotInterval& interval) {
    return [first = &net.bases[axis].knots[interval.first_pole + 1]](std::size_t i) {
      return first[i];
    };
  };
  for (std::size_t j = 0; j < rows; ++j) {
    span_to_bernstein(Strip<Pole>{&poles[j * columns], columns - 1}, knots_of(0, u), u.part);
  }
  for (std::size_t i = 0; i < columns; ++i) {
    span_to_bernstein(Strip<Pole>{&poles[i], rows - 1, columns}, knots_of(1, v), v.part);
  }
  // The three extra roundoffs cover the subtraction of the origin and the product with the weight.
  // Weights of exactly 1 stay exact.
  const double error = solver::subdivision_error(columns + rows - 2) + 3 * solver::kRoundoff;
  return {std::move(poles),
          {columns - 1, rows - 1},
          origin,
          {error * length(largest), net.weights.empty() ? 0 : error * heaviest}};
}

}  // namespace

bool Basis::is_smooth() const {
  const Interval range = domain();
  return std::ranges::all_of(knots, [&](double knot) {
    return (!periodic && (knot <= range.low || knot >= range.high)) ||
           std::ranges::equal_range(knots, knot).size() < degree;
  });
}

Box3 Spline::bounds(const Ranges& ranges) const {
  // The first and past-the-end indices of the poles that act on the range. For a periodic spline,
  // the indices may go on past the last pole.
  const auto poles_of = [&](std::size_t axis) {
    const Basis& basis = net->bases[axis];
    if (!basis.periodic && ranges[axis].contains(basis.domain()))
      return std::pair(std::size_t{0}, basis.pole_count);
    const std::vector<KnotInterval> all = knot_intervals(basis, ranges[axis]);
    const bool wraps = std::ranges::adjacent_find(all, std::greater_equal<>(),
                                                  &KnotInterval::first_pole) != all.end();
    return wraps ? std::pair(std::size_t{0}, basis.pole_count)
                 : std::pair(all.front().first_pole, all.back().first_pole + basis.degree + 1);
  };
  const auto [first_column, end_column] = poles_of(0);
  const auto [first_row, end_row] = poles_of(1);
  Box3 box = solver::kEmptyBox;
  for (std::size_t j = first_row; j < end_row; ++j) {
    for (std::size_t i = first_column; i < end_column; ++i)
      box = hull(box, box_of(net->points[index_of(*net, i, j)]));
  }
  return place.point(box);
}

std::vector<Piece> Spline::pieces(const Ranges& ranges) const {
  const std::vector<KnotInterval> along_u = knot_intervals(net->bases[0], ranges[0]);
  const std::vector<KnotInterval> along_v = knot_intervals(net->bases[1], ranges[1]);
  std::vector<Piece> result;
  result.reserve(along_u.size() * along_v.size());
  for (const KnotInterval& v : along_v) {
    for (const KnotInterval& u : along_u) {
      if (has_even_weights(*net, u, v)) {
        result.push_back({place.patch(convert(*net, u, v)), {u.span, v.span}});
        continue;
      }
      for (SpanPart& part : parts_with_even_weights(knot_span(*net, u, v), {u.part, v.part})) {
        result.push_back({place.patch(std::move(part.patch)),
                          {span_of(u, part.ranges[0]), span_of(v, part.ranges[1])}});
      }
    }
  }
  return result;
}

}  // namespace rootbox::adapters
