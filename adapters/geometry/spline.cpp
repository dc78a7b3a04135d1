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
struct Stretch {
  std::size_t first_pole;
  Interval part;  // In the basis's own period.
  Span span;      // In the range's.
};

// The span that holds the basis's own parameter t.
std::size_t span_at(const Basis& basis, double t) {
  const auto after = t < basis.domain().high ? std::ranges::upper_bound(basis.knots, t)
                                             : std::ranges::lower_bound(basis.knots, t);
  return static_cast<std::size_t>(after - basis.knots.begin()) - 1;
}

std::vector<Stretch> stretches(const Basis& basis, Interval range) {
  if (basis.degree == 0) return {{0, {}, {}}};
  const Interval domain = basis.domain();
  const double period = domain.width();
  std::vector<Stretch> result;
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
void for_each_pole(const ControlNet& net, const Stretch& u, const Stretch& v, Visit visit) {
  for (std::size_t j = 0; j <= net.bases[1].degree; ++j) {
    for (std::size_t i = 0; i <= net.bases[0].degree; ++i)
      visit(index_of(net, u.first_pole + i, v.first_pole + j));
  }
}

bool has_even_weights(const ControlNet& net, const Stretch& u, const Stretch& v) {
  if (net.weights.empty()) return true;
  Interval weights = Interval::empty();
  for_each_pole(net, u, v, [&](std::size_t index) { weights = hull(weights, net.weights[index]); });
  return weights.high <= kEvenWeights * weights.low;
}

KnotSpan knot_span(const ControlNet& net, const Stretch& u, const Stretch& v) {
  const auto knots_of = [&](std::size_t axis, const Stretch& stretch) {
    return std::span(net.bases[axis].knots)
        .subspan(stretch.first_pole + 1, 2 * net.bases[axis].degree);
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

// The span of a part of a stretch. The part is given in the basis's own period.
Span span_of(const Stretch& stretch, Interval part) {
  const Interval whole = stretch.span.range;
  const auto shifted = [&](double t) {
    if (t == stretch.part.low) return whole.low;
    if (t == stretch.part.high) return whole.high;
    return std::clamp(t + (whole.low - stretch.part.low), whole.low, whole.high);
  };
  return {{shifted(part.low), shifted(part.high)}};
}

Patch convert(const ControlNet& net, const Stretch& u, const Stretch& v) {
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
  const auto knots_of = [&](std::size_t axis, const Stretch& stretch) {
    return [first = &net.bases[axis].knots[stretch.first_pole + 1]](std::size_t i) {
      return first[i];
    };
  };
  for (std::size_t j = 0; j < rows; ++j) {
    span_to_bernstein(Strip<Pole>{&poles[j * columns], columns - 1}, knots_of(0, u), u.part);
  }
  for (std::size_t i = 0; i < columns; ++i) {
    span_to_bernstein(Strip<Pole>{&poles[i], rows - 1, columns}, knots_of(1, v), v.part);
  }
  // The 3u are for the difference and the product above. Weights of exactly 1 stay exact.
  const double error = solver::subdivision_error(columns + rows - 2) + 3 * solver::kRoundoff;
  return {std::move(poles),
          {columns - 1, rows - 1},
          origin,
          {error * length(largest), net.weights.empty() ? 0 : error * heaviest}};
}

}  // namespace

Box3 Spline::bounds(const Ranges& ranges) const {
  // Of a periodic spline, the indices go on past the last pole.
  const auto poles_of = [&](std::size_t axis) {
    const Basis& basis = net->bases[axis];
    if (!basis.periodic && ranges[axis].contains(basis.domain()))
      return std::pair(std::size_t{0}, basis.pole_count);
    const std::vector<Stretch> all = stretches(basis, ranges[axis]);
    const bool wraps =
        std::ranges::adjacent_find(all, std::greater_equal<>(), &Stretch::first_pole) != all.end();
    return wraps ? std::pair(std::size_t{0}, basis.pole_count)
                 : std::pair(all.front().first_pole, all.back().first_pole + basis.degree + 1);
  };
  const auto [first_column, end_column] = poles_of(0);
  const auto [first_row, end_row] = poles_of(1);
  Box3 box = solver::kNowhere;
  for (std::size_t j = first_row; j < end_row; ++j) {
    for (std::size_t i = first_column; i < end_column; ++i)
      box = hull(box, box_of(net->points[index_of(*net, i, j)]));
  }
  return place.point(box);
}

std::vector<Piece> Spline::pieces(const Ranges& ranges) const {
  const std::vector<Stretch> along_u = stretches(net->bases[0], ranges[0]);
  const std::vector<Stretch> along_v = stretches(net->bases[1], ranges[1]);
  std::vector<Piece> result;
  result.reserve(along_u.size() * along_v.size());
  for (const Stretch& v : along_v) {
    for (const Stretch& u : along_u) {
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
