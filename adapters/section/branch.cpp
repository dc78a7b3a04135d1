#include "section/branch.hpp"

#include <algorithm>
#include <cmath>

#include "simd/kernels.hpp"
#include "spatial/bounding_hierarchy.hpp"

namespace rootbox::adapters {
namespace {

using solver::kFullTurn;
using solver::SectionConic;
using Kind = SectionConic::Kind;

struct ConicPoint {
  Vec3 point;
  Vec3 tangent;
};

ConicPoint evaluate(const SectionConic& conic, double t) {
  const auto combine = [&](double f, double g, double slope_of_f, double slope_of_g) {
    return ConicPoint{conic.origin + (f * conic.x + g * conic.y),
                      slope_of_f * conic.x + slope_of_g * conic.y};
  };
  if (conic.kind == Kind::line) return combine(t, 0, 1, 0);
  if (conic.kind == Kind::parabola) return combine(t * t, t, 2 * t, 1);
  if (conic.kind == Kind::ellipse)
    return combine(std::cos(t), std::sin(t), -std::sin(t), std::cos(t));
  return combine(std::cosh(t), std::sinh(t), std::sinh(t), std::cosh(t));
}

// Empty if a placement has scaled or sheared the conic, so that OCCT has no class for it.
std::optional<SectionConic> in_normal_form(const Conic& conic) {
  constexpr double kRounding = 1e-13;
  const SectionConic result{conic.kind, middle(conic.origin), middle(conic.x), middle(conic.y)};
  const double x = length(result.x);
  const double y = length(result.y);
  const bool is_normal = std::abs(dot(result.x, result.y)) <= kRounding * x * y &&
                         (result.kind != Kind::line || std::abs(x - 1) <= kRounding) &&
                         (result.kind != Kind::parabola || std::abs(y - 1) <= kRounding) &&
                         (result.kind != Kind::ellipse || y <= (1 + kRounding) * x);
  return is_normal ? std::optional(result) : std::nullopt;
}

// Gauss-Legendre quadrature with five points, on parts that are halved until two rules agree.
template <class Speed>
double integrate(Speed speed, Interval part, std::optional<double> whole = std::nullopt,
                 int depth = 0) {
  const auto rule = [&](Interval range) {
    constexpr std::array kNodes{0.5384693101056831, 0.9061798459386640};
    constexpr std::array kWeights{0.4786286704993665, 0.2369268850561891};
    const double half = range.width() / 2;
    double sum = 128.0 / 225 * speed(range.middle());
    for (std::size_t i = 0; i < kNodes.size(); ++i)
      sum += kWeights[i] *
             (speed(range.middle() - half * kNodes[i]) + speed(range.middle() + half * kNodes[i]));
    return half * sum;
  };
  constexpr double kPrecision = 1e-8;  // The finer rule is then a thousand times better.
  constexpr int kMostDepth = 12;
  const std::array halves{Interval(part.low, part.middle()), Interval(part.middle(), part.high)};
  const std::array sums{rule(halves[0]), rule(halves[1])};
  const double sum = sums[0] + sums[1];
  if (depth == kMostDepth || std::abs(sum - (whole ? *whole : rule(part))) <= kPrecision * sum)
    return sum;
  return integrate(speed, halves[0], sums[0], depth + 1) +
         integrate(speed, halves[1], sums[1], depth + 1);
}

}  // namespace

Piece piece_of(std::span<const Vec3> points, Interval range) {
  std::vector<solver::Pole> poles;
  poles.reserve(points.size());
  for (const Vec3& point : points) poles.push_back(solver::Pole::of(point - points[0], 1));
  return {{std::move(poles), {points.size() - 1, 0}, points[0], {}}, {Span{range}}};
}

Branch::Branch(const SectionConic& conic, const solver::Region& region, bool is_endless)
    : conic_(conic),
      range_(0, kFullTurn),
      deviation_(conic.deviation),
      is_closed_(conic.kind == Kind::ellipse),
      is_transversal_(!conic.is_tangent) {
  if (is_closed_) return;
  constexpr double kMargin = 1.1;
  const Vec3& along = conic.kind == Kind::line ? conic.x : conic.y;
  range_ = widened(Interval(dot(region.centre - conic.origin, along) / dot(along, along)),
                   kMargin * region.radius / length(along));
  if (conic.kind == Kind::hyperbola) range_ = {std::asinh(range_.low), std::asinh(range_.high)};
  if (is_endless) range_ = Interval::whole();
}

// The knots are spaced so that the speed is continuous, which makes the spline C1.
Branch::Branch(const solver::FittedBranch& fitted, bool is_transversal)
    : deviation_(fitted.deviation),
      is_closed_(fitted.spans.front().front() == fitted.spans.back().back()),
      is_transversal_(is_transversal) {
  double speed = 1;
  for (const solver::FitNet& net : fitted.spans) {
    const double chord = length(net.back() - net.front());
    double width = solver::kFitDegree * length(net[1] - net[0]) / speed;
    if (!(width > chord / 4 && width < 4 * chord)) width = chord;
    if (!(range_.high + width > range_.high)) continue;
    pieces_.push_back(piece_of(net, {range_.high, range_.high + width}));
    box_ = hull(box_, pieces_.back().patch.bounds());
    range_.high += width;
    speed = solver::kFitDegree * length(net.back() - net[solver::kFitDegree - 1]) / width;
  }
}

Branch::Branch(const ParametricGeometry& edge, Interval range, double tolerance)
    : range_(range), deviation_(tolerance), is_border_(true) {
  if (const Conic* conic = edge.curve()->conic()) conic_ = in_normal_form(*conic);
  if (conic_) return;
  pieces_ = edge.pieces({range});
  for (Piece& piece : pieces_) {
    piece.spans[0] = {piece.spans[0].covered()};
    box_ = hull(box_, piece.patch.bounds());
  }
  std::erase_if(pieces_, [](const Piece& piece) { return piece.spans[0].range.width() == 0; });
}

Vec3 Branch::point(double t) const {
  if (conic_) return evaluate(*conic_, t).point;
  if (is_closed_ && t > range_.high) t -= range_.width();
  const auto piece = std::ranges::lower_bound(pieces_.begin(), pieces_.end() - 1, t, {},
                                              [](const Piece& p) { return p.spans[0].range.high; });
  const Interval span = piece->spans[0].range;
  return point_at(piece->patch, {std::clamp((t - span.low) / span.width(), 0.0, 1.0), 0});
}

// The target's coordinates along x and y tell the parameter of a point on the conic.
double Branch::nearest_on_conic(const Vec3& target) const {
  const SectionConic& conic = *conic_;
  const double f = dot(target - conic.origin, conic.x) / dot(conic.x, conic.x);
  if (conic.kind == Kind::line) return std::clamp(f, range_.low, range_.high);
  const double g = dot(target - conic.origin, conic.y) / dot(conic.y, conic.y);
  double t = conic.kind == Kind::hyperbola ? std::asinh(g) : g;
  if (conic.kind == Kind::ellipse) t = std::atan2(g, f);
  for (int step = 0; step < 2; ++step) {
    const auto [point, tangent] = evaluate(conic, t);
    t += dot(target - point, tangent) / dot(tangent, tangent);
  }
  if (conic.kind == Kind::ellipse) t -= kFullTurn * std::round((t - range_.middle()) / kFullTurn);
  return std::clamp(t, range_.low, range_.high);
}

std::optional<double> Branch::nearest(const Vec3& target, double reach) const {
  std::optional<double> best;
  const auto consider = [&](double t, const Vec3& foot) {
    if (!(length(foot - target) <= reach)) return;
    reach = length(foot - target);
    best = t;
  };
  if (conic_) {
    const double t = nearest_on_conic(target);
    consider(t, point(t));
  }
  if (conic_ || solver::CentredBox::around(box_).distance_to(target) > reach) return best;
  for (const Piece& piece : pieces_) {
    if (solver::CentredBox::around(piece.patch.bounds()).distance_to(target) > reach) continue;
    const std::span<const solver::Pole> poles = piece.patch.poles();
    const auto start = std::ranges::min_element(poles, {}, [&](const solver::Pole& pole) {
      return length(piece.patch.origin() + pole.point() - target);
    });
    const solver::Parameters at = nearby_foot(
        piece.patch, target,
        {static_cast<double>(start - poles.begin()) / static_cast<double>(poles.size() - 1), 0});
    consider(piece.spans[0].at(at[0]), point_at(piece.patch, at));
  }
  return best;
}

double Branch::length_of(Interval part) const {
  if (!part.is_bounded()) return solver::kInfinity;
  if (conic_)
    return integrate([&](double t) { return length(evaluate(*conic_, t).tangent); }, part);
  double sum = 0;
  for (const Piece& piece : pieces_on(part))
    sum +=
        integrate([&](double s) { return length(jet_at(piece.patch, {s, 0}).first[0]); }, {0, 1});
  return sum;
}

double Branch::chords_of(Interval part) const {
  if (!part.is_bounded()) return solver::kInfinity;
  const Vec3 halfway = point(part.middle());
  return length(point(part.low) - halfway) + length(point(part.high) - halfway);
}

Box3 Branch::bounds(Interval part) const {
  if (conic_) {
    return Conic{conic_->kind, box_of(conic_->origin), box_of(conic_->x), box_of(conic_->y)}.bounds(
        part);
  }
  Box3 box = solver::kEmptyBox;
  for (const Piece& piece : pieces_) {
    if (piece.spans[0].range.meets(part) || part.high > range_.high)
      box = hull(box, piece.patch.bounds());
  }
  return box;
}

std::vector<Piece> Branch::pieces_on(Interval part) const {
  // A sliver of a piece would make two knots that OCCT cannot tell apart.
  const double sliver = 1e-12 * (part.magnitude() + part.width());
  std::vector<Piece> result;
  for (const double shift : {0.0, range_.width()}) {
    for (const Piece& piece : pieces_) {
      const Interval span(piece.spans[0].range.low + shift, piece.spans[0].range.high + shift);
      const Interval both = intersection(span, part);
      if (!(both.width() > sliver)) continue;
      const Interval window((both.low - span.low) / span.width(),
                            (both.high - span.low) / span.width());
      result.push_back({piece.patch.part({window, Interval(0, 1)}), {Span{both}}});
    }
    if (!is_closed_) break;
  }
  result.front().spans[0].range.low = part.low;
  result.back().spans[0].range.high = part.high;
  return result;
}

}  // namespace rootbox::adapters
