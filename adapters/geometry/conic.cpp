#include "geometry/conic.hpp"

#include <cmath>

#include "interval/elementary.hpp"

namespace rootbox::adapters {
namespace {

using Function = Interval (*)(Interval);

// Equal rational quadratic arcs of the curve (f, g) that cover `range`, none longer than `longest`.
// On the circle and the hyperbola alike, the arc m ± h has the homogeneous middle pole (f(m), g(m),
// f(h)).
std::vector<Arc> arcs(Interval range, double longest, Span::Parametrisation parametrisation,
                      Function f, Function g) {
  const auto count = static_cast<std::size_t>(std::max(1.0, std::ceil(range.width() / longest)));
  const double step = range.width() / static_cast<double>(count);
  std::vector<Arc> result;
  result.reserve(count);
  double from = range.low;
  ArcPole start{f(from), g(from)};
  for (std::size_t i = 1; i <= count; ++i) {
    const double to = i == count ? range.high : range.low + static_cast<double>(i) * step;
    const Interval half = 0.5 * (Interval(to) - from);
    const ArcPole end{f(to), g(to)};
    result.push_back(
        {{start, {f(from + half), g(from + half), f(half)}, end}, {{from, to}, parametrisation}});
    from = to;
    start = end;
  }
  return result;
}

// Encloses cos(t) x + sin(t) y. In each coordinate that is a sinusoid, which on less than a half
// turn has at most one extreme.
Box3 ellipse_bounds(const Box3& x, const Box3& y, Interval range) {
  constexpr double kLongestPart = 3;
  const bool is_whole = !(range.width() <= 2 * kLongestPart);
  std::array<Vec3, 3> ends;  // The cosine and the sine at the ends of the parts.
  std::size_t count = 0;
  const auto add_end = [&](double t) { ends[count++] = {std::cos(t), std::sin(t), 0}; };
  if (!is_whole) {
    add_end(range.low);
    if (range.width() > kLongestPart) add_end(range.middle());
    if (range.width() > 0) add_end(range.high);
  }
  const auto sinusoid = [&](Interval of_cosine, Interval of_sine) -> Interval {
    if (of_cosine == Interval(0) && of_sine == Interval(0)) return 0;
    if (!of_cosine.is_bounded() || !of_sine.is_bounded()) return Interval::whole();
    const Vec3 factors{of_cosine.low, of_sine.low, 0};
    constexpr double kRounding = 16 * solver::kRoundoff;  // Mostly that of the library's functions.
    const double amplitude = (1 + kRounding) * length(factors);
    Interval values = is_whole ? Interval(-amplitude, amplitude) : Interval::empty();
    for (std::size_t k = 0; k < count; ++k) {
      const double value = dot(factors, ends[k]);
      const double error = kRounding * dot(abs(factors), abs(ends[k]));
      values = hull(values, {value - error, value + error});
      if (k == 0) continue;
      // A slope with a wrongly rounded sign is so small that the end is as good as the extreme.
      const double side = value + dot(factors, ends[k - 1]) > 0 ? 1 : -1;
      if (side * cross(ends[k - 1], factors).z > 0 && side * cross(ends[k], factors).z < 0)
        values = hull(values, side * amplitude);
    }
    constexpr double kTiny = 1e-150;  // The squares of smaller factors underflow.
    return widened(values, solver::padded(of_cosine.width() + of_sine.width() + kTiny));
  };
  return {sinusoid(x.x, y.x), sinusoid(x.y, y.y), sinusoid(x.z, y.z)};
}

std::vector<Arc> arcs_of(const Conic& conic, Interval range) {
  const Conic::Kind kind = conic.kind;
  if (kind == Conic::Kind::ellipse) return circle_arcs(range);
  if (kind == Conic::Kind::hyperbola) {
    // The middle weight is cosh of half an arc's range, so short arcs keep the weights alike.
    constexpr double kLongest = 1;
    return arcs(range, kLongest, Span::Parametrisation::hyperbolic, solver::cosh, solver::sinh);
  }
  // A parabola is polynomial. Up to the parameter `unit`, both terms stay within kLongestPiece.
  std::vector<Arc> result;
  const double unit =
      std::min(std::sqrt(kLongestPiece / farthest(conic.x)), kLongestPiece / farthest(conic.y));
  for_each_graded_part(range, unit, 2, [&](Interval part) {
    const Interval from = part.low;
    const Interval to = part.high;
    result.push_back(
        {{{{square(from), from}, {from * to, 0.5 * (from + to)}, {square(to), to}}}, {part}});
  });
  return result;
}

}  // namespace

std::vector<Arc> circle_arcs(Interval angles) {
  // Just over a quarter turn, so that a padded whole turn still takes four.
  constexpr double kLongest = 1.6;
  return arcs(angles, kLongest, Span::Parametrisation::circular, solver::cos, solver::sin);
}

Box3 Conic::bounds(Interval range) const {
  switch (kind) {
    case Kind::line:
      return origin + range * x;
    case Kind::ellipse:
      return range.is_empty() ? solver::kEmptyBox : origin + ellipse_bounds(x, y, range);
    case Kind::parabola:
      return origin + square(range) * x + range * y;
    case Kind::hyperbola:
      return origin + cosh(range) * x + sinh(range) * y;
  }
  return solver::kWholeSpace;
}

Interval Conic::range_within(const Box3& box, const std::optional<Box3>& sweep) const {
  // The coordinate along `axis` of the box's points. `direction` is normal to the other axes, so
  // the dot product removes their terms.
  const auto coordinate = [&](const Box3& axis, const Box3& direction) {
    const Interval scale = dot(axis, direction);
    return scale.contains(0) ? Interval::whole() : dot(box - origin, direction) / scale;
  };
  if (kind == Kind::ellipse) return Interval::whole();
  if (kind == Kind::line) return coordinate(x, sweep ? cross(*sweep, cross(x, *sweep)) : x);

  const Box3 third = sweep.value_or(cross(x, y));
  const Interval g = coordinate(y, cross(third, x));
  if (kind == Kind::hyperbola) return asinh(g);
  const Interval root = sqrt(coordinate(x, cross(y, third)));
  return root.is_empty() ? root : intersection(g, {-root.high, root.high});
}

std::vector<Piece> Conic::pieces(Interval range) const {
  std::vector<Piece> result;
  if (kind == Kind::line) {
    for_each_graded_part(range, kLongestPiece / farthest(x), kPieceGrowth, [&](Interval part) {
      const std::array<IntervalPole, 2> ends{{{Interval(part.low) * x}, {Interval(part.high) * x}}};
      result.push_back({Patch::enclosing(origin, ends, {1, 0}), {Span{part}}});
    });
    return result;
  }
  for (const Arc& arc : arcs_of(*this, range)) {
    std::array<IntervalPole, 3> poles;
    std::ranges::transform(arc.poles, poles.begin(), [&](const ArcPole& pole) {
      return IntervalPole{pole.f * x + pole.g * y, pole.weight};
    });
    result.push_back({Patch::enclosing(origin, poles, {2, 0}), {arc.span}});
  }
  return result;
}

}  // namespace rootbox::adapters
