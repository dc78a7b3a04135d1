#include "bezier/offset.hpp"

#include <algorithm>
#include <numbers>

#include "algebra/matrix.hpp"
#include "bezier/jet.hpp"
#include "interval/elementary.hpp"
#include "polynomial/bernstein.hpp"
#include "polynomial/tensor.hpp"
#include "rootbox/error.hpp"

namespace rootbox::solver {
namespace {

using Field = Vector3<Tensor>;

// The degree of the interpolated normal. The interpolation's rounding doubles with each degree, and
// would exceed the target error at a higher one.
constexpr std::size_t kDegree = 10;
constexpr double kTargetError = 4e-12;

template <class Change>
Field each(const Field& field, Change change) {
  return {change(field.x), change(field.y), change(field.z)};
}

Box3 range_of(const Field& field) { return {field.x.range(), field.y.range(), field.z.range()}; }

Tensor constant(Interval value) { return {{0, 0}, {value}}; }

// A patch's homogeneous coordinates, relative to its origin.
struct Homogeneous {
  explicit Homogeneous(const Patch& patch) {
    const std::vector<IntervalPole> poles = patch.exact_poles();
    const auto lane = [&](auto pick) {
      std::vector<Interval> values(poles.size());
      std::ranges::transform(poles, values.begin(), pick);
      return Tensor({patch.degrees()[0], patch.degrees()[1]}, std::move(values));
    };
    const auto coordinate = [&](std::size_t k) {
      return lane([k](const IntervalPole& p) { return p.weighted[k]; });
    };
    weighted = {coordinate(0), coordinate(1), coordinate(2)};
    weight =
        patch.is_rational() ? lane([](const IntervalPole& p) { return p.weight; }) : constant(1);
  }

  // A positive multiple of the derivative.
  [[nodiscard]] Field tangent(std::size_t axis) const {
    const Field slope = each(weighted, [&](const Tensor& t) { return t.derivative(axis); });
    return weight.coefficients().size() == 1 ? slope
                                             : weight * slope - weight.derivative(axis) * weighted;
  }

  Field weighted;
  Tensor weight;
};

// A side on which the field is zero up to rounding, as at a sphere's pole, is divided out.
Field without_zero_sides(Field field) {
  for (std::size_t side = 0; side < 4; ++side) {
    const auto vanishes = [&](const Tensor& t) { return t.may_vanish_on(side / 2, side % 2 == 1); };
    while (vanishes(field.x) && vanishes(field.y) && vanishes(field.z)) {
      field = each(field, [&](const Tensor& t) { return t.divided_at(side / 2, side % 2 == 1); });
    }
  }
  return field;
}

// Chebyshev's points, and the matrix that takes values there to Bernstein coefficients.
struct Interpolation {
  explicit Interpolation(std::size_t degree) : nodes(degree + 1) {
    SparseLines<double> columns(degree + 1);
    std::vector<double> values(degree + 1);
    std::vector<double> unused(degree + 1);
    for (std::uint32_t i = 0; i <= degree; ++i) {
      nodes[i] =
          0.5 - 0.5 * std::cos(std::numbers::pi * (i + 0.5) / static_cast<double>(degree + 1));
      bernstein_basis(nodes[i], values, unused);
      for (std::size_t j = 0; j <= degree; ++j) columns[j].push_back({i, values[j]});
    }
    invert(columns, degree + 1, matrix);
  }

  // Turns values at the nodes into coefficients. It works on their differences from one value,
  // which are small and so round less.
  void apply(Strip<Vec3> strip) const {
    const Vec3 base = strip[strip.degree / 2];
    std::vector<Vec3> result(nodes.size());
    for (std::size_t i = 0; i < nodes.size(); ++i) {
      for (std::size_t j = 0; j < nodes.size(); ++j)
        result[i] = result[i] + matrix(i, j) * (strip[j] - base);
    }
    for (std::size_t i = 0; i < nodes.size(); ++i) strip[i] = base + result[i];
  }

  std::vector<double> nodes;
  Matrix matrix;
};

class Offsetter {
 public:
  Offsetter(const Patch& base, double distance, const std::optional<Box3>& axis,
            const std::function<bool(const Box3&)>& may_matter)
      : base_(base),
        distance_(distance),
        axis_(axis),
        may_matter_(may_matter),
        degrees_{degree_for(0), axis ? 0 : degree_for(1)},
        interpolations_{Interpolation(degrees_[0]), Interpolation(degrees_[1])} {
    const Homogeneous homogeneous(base);
    normal_ = without_zero_sides(cross(
        homogeneous.tangent(0), axis
                                    ? Field{constant(axis->x), constant(axis->y), constant(axis->z)}
                                    : homogeneous.tangent(1)));
  }

  // Bisects `window` until the offset of each part is proved.
  // Each part's normal is cut from the whole one, so its error does not grow as the part shrinks.
  void cover(const Square& window, std::vector<OffsetPart>& parts, int depth) {
    // Bisection reaches these limits only round a point with no normal.
    constexpr int kDeepest = 48;
    constexpr int kMostVisits = 20'000;
    // In small parts the error that is left is the samples' rounding, so the target is relaxed.
    constexpr int kDeep = kDeepest / 4;
    constexpr double kRelaxation = 100;
    const Patch part = base_.part(window);
    const Field normal = each(normal_, [&](const Tensor& t) { return t.on(window); });
    if (!may_matter_(part.bounds() + Interval(distance_) * directions_of(range_of(normal)))) return;
    if (depth > kDeepest || ++visits_ > kMostVisits)
      throw Error("an offset's basis has a point with no normal");

    const Patch unit = interpolate(window);
    const std::array errors{error_along(0, unit, window), axis_ ? 0 : error_along(1, unit, window)};
    if (errors[0] + errors[1] <= kTargetError * (depth > kDeep ? kRelaxation : 1)) {
      if (std::optional<Patch> offset = prove(part, unit, normal))
        return parts.push_back({window, std::move(*offset)});
    }
    const std::size_t axis = errors[1] > errors[0] ? 1 : 0;
    Square half = window;
    half[axis].high = window[axis].middle();
    cover(half, parts, depth + 1);
    half[axis] = {half[axis].high, window[axis].high};
    cover(half, parts, depth + 1);
  }

 private:
  [[nodiscard]] std::size_t degree_for(std::size_t axis) const {
    constexpr std::size_t kLeastDegree = 5;  // A lower degree would need too many parts.
    if (base_.degrees()[axis] + kLeastDegree > kMaxDegree)
      throw Error("an offset of a spline of degree above 20 is not supported");
    return std::min(kDegree, kMaxDegree - base_.degrees()[axis]);
  }

  // Holds the unit vectors along the vectors of `v`.
  static Box3 directions_of(const Box3& v) {
    const Interval size = sqrt(square(v.x) + square(v.y) + square(v.z));
    const auto share = [&](Interval x) {
      return size.low > 0 ? intersection(x / size, {-1, 1}) : Interval(-1, 1);
    };
    return {share(v.x), share(v.y), share(v.z)};
  }

  [[nodiscard]] Vec3 unit_at(const Square& window, double s, double t) const {
    std::array<Vec3, 2> tangents;
    base_.point(std::lerp(window[0].low, window[0].high, s),
                std::lerp(window[1].low, window[1].high, t), tangents);
    const Vec3 normal = cross(tangents[0], axis_ ? middle(*axis_) : tangents[1]);
    return normal / std::max(length(normal), kUnderflow);
  }

  [[nodiscard]] Patch interpolate(const Square& window) const {
    std::vector<Vec3> net;
    for (const double t : interpolations_[1].nodes) {
      for (const double s : interpolations_[0].nodes) net.push_back(unit_at(window, s, t));
    }
    const std::size_t columns = degrees_[0] + 1;
    for (std::size_t j = 0; j <= degrees_[1]; ++j)
      interpolations_[0].apply({&net[j * columns], degrees_[0]});
    for (std::size_t i = 0; i < columns; ++i)
      interpolations_[1].apply({&net[i], degrees_[1], columns});
    std::vector<Pole> poles;
    for (const Vec3& point : net) poles.push_back(Pole::of(point, 1));
    return {std::move(poles), degrees_, {}, {}};
  }

  // Estimates the interpolation's error along `axis`. The samples lie on nodes of the other axis,
  // which then adds no error.
  [[nodiscard]] double error_along(std::size_t axis, const Patch& unit,
                                   const Square& window) const {
    constexpr std::array kBetweenNodes{0.02, 0.43, 0.98};  // Near each end, and near the middle.
    double error = 0;
    for (const double across :
         {interpolations_[1 - axis].nodes.front(), interpolations_[1 - axis].nodes.back()}) {
      for (const double along : kBetweenNodes) {
        const double s = axis == 0 ? along : across;
        const double t = axis == 0 ? across : along;
        error = std::max(error, length(unit.point(s, t) - unit_at(window, s, t)));
      }
    }
    return error;
  }

  // The offset of `part`, if the error of the interpolant U = `unit` can be bounded. N is `normal`.
  // Write U = a n + p, with n the unit normal and p across it. Then |p| = |U x N| / |N|, and for a
  // > 0, |a - 1| <= |a^2 - 1| <= ||U|^2 - 1| + |p|^2. Where a is never 0, one corner tells its
  // sign.
  [[nodiscard]] std::optional<Patch> prove(const Patch& part, const Patch& unit,
                                           const Field& normal) const {
    // The error comes near this only next to a point with no normal.
    constexpr double kWorstError = 1e-7;
    const auto lane = [&](std::size_t k) {
      std::vector<Interval> values;
      for (const Pole& pole : unit.poles()) values.emplace_back(pole.lanes[k]);
      return Tensor({degrees_[0], degrees_[1]}, std::move(values));
    };
    const Field u{lane(0), lane(1), lane(2)};
    const Vec3 corner = unit.poles()[0].weighted();
    const Interval height =
        dot(Field{constant(corner.x), constant(corner.y), constant(corner.z)}, normal).range();
    if (!(height.low > 0)) return std::nullopt;
    const double across =
        padded(farthest(range_of(cross(u, normal))) * length(corner) / height.low);
    const double error = padded(across + across * across + (dot(u, u).range() - 1).magnitude());
    if (!(error < kWorstError)) return std::nullopt;

    const Homogeneous homogeneous(part);
    const Tensor ones({degrees_[0], degrees_[1]}, std::vector<Interval>(unit.poles().size(), 1));
    const Tensor scale = homogeneous.weight * constant(distance_);
    const Tensor raise = part.is_rational() ? constant(1)
                                            : Tensor({part.degrees()[0], part.degrees()[1]},
                                                     std::vector<Interval>(part.poles().size(), 1));
    const Field sum = ones * homogeneous.weighted + (scale * raise) * u;
    const Tensor weights = ones * homogeneous.weight;
    std::vector<IntervalPole> poles;
    for (std::size_t k = 0; k < sum.x.coefficients().size(); ++k) {
      const Interval weight = part.is_rational() ? weights.coefficients()[k] : 1;
      const Box3 weighted{sum.x.coefficients()[k], sum.y.coefficients()[k],
                          sum.z.coefficients()[k]};
      poles.push_back({widened(weighted, padded(error * scale.range().magnitude())), weight});
    }
    return Patch::enclosing(box_of(part.origin()), poles, {sum.x.degrees()[0], sum.x.degrees()[1]});
  }

  const Patch& base_;
  double distance_;
  std::optional<Box3> axis_;
  const std::function<bool(const Box3&)>& may_matter_;
  Degrees degrees_;
  std::array<Interpolation, 2> interpolations_;
  Field normal_;
  int visits_ = 0;
};

}  // namespace

std::vector<OffsetPart> offset_of(const Patch& base, double distance,
                                  const std::optional<Box3>& axis,
                                  const std::function<bool(const Box3&)>& may_matter) {
  std::vector<OffsetPart> parts;
  if (may_matter(widened(base.bounds(), std::abs(distance)))) {
    Offsetter(base, distance, axis, may_matter).cover({Interval(0, 1), Interval(0, 1)}, parts, 0);
  }
  return parts;
}

}  // namespace rootbox::solver
