#include "primitive/level_sets.hpp"

#include <algorithm>
#include <cmath>

#include "bezier/square_product.hpp"
#include "interval/elementary.hpp"
#include "simd/kernels.hpp"

namespace rootbox::solver {
namespace {

using Core = Primitive::Core;

Interval root_of(Interval squares) {
  return sqrt(Interval(std::max(squares.low, 0.0), std::max(squares.high, 0.0)));
}

// Holds the polar angle of each point within `error` of the points' convex hull in the plane z = 0.
Interval polar_angles(std::span<const Vec3> points, double error) {
  constexpr Interval kWholeTurn(-std::numbers::pi, std::numbers::pi);
  const Vec3 centre = points.front() + points.back() + points[points.size() / 2];
  const double size = std::sqrt(centre.x * centre.x + centre.y * centre.y);
  Interval tangents = Interval::empty();
  double nearest = kInfinity;
  for (const Vec3& point : points) {
    const double along = centre.x * point.x + centre.y * point.y;
    if (!(along > 4 * error * size)) return kWholeTurn;
    tangents = hull(tangents, (centre.x * point.y - centre.y * point.x) / along);
    nearest = std::min(nearest, along / size);
  }
  // The second term is for the library's functions, and for later shifts by whole turns.
  const double margin = 2 * error / nearest + 256 * kRoundoff;
  const double middle = std::atan2(centre.y, centre.x);
  return {middle + std::atan(tangents.low) - margin, middle + std::atan(tangents.high) + margin};
}

}  // namespace

bool LevelSets::can_take(const Primitive& primitive, const Patch& patch) {
  const std::size_t power =
      primitive.kind == Primitive::Kind::plane ? 1 : (primitive.core() == Core::circle ? 4 : 2);
  const auto [m, n] = patch.degrees();
  return (power * m + 1) * (power * n + 1) <= ScalarNet::kCapacity &&
         power * std::max(m, n) < kBinomials.size();
}

void LevelSets::reset(const Primitive& primitive, const Patch& patch) {
  primitive_ = &primitive;
  patch_ = &patch;
  shift_ = patch.origin() - primitive.origin;
  Interval weights = Interval::empty();
  for (const Pole& pole : patch.poles()) weights = hull(weights, pole.weight());
  // The shift and the change of frame round ten times.
  const double extent = length(shift_) + patch.size();
  error_ = {padded(patch.error().weighted + length(shift_) * patch.error().weight +
                   16 * kRoundoff * weights.high * extent),
            patch.error().weight};
  point_error_ = error_.of_point(extent, weights.low - 2 * error_.weight);
  noise_ = point_error_ + primitive.error_within(extent);
}

void LevelSets::cut(const Square& cell) {
  cut_net(cell);
  bound_meridian();
  form_polynomial();
  narrow_levels(level_of(primitive_->elevation(points_[0])));
}

void LevelSets::cut_net(const Square& cell) {
  const Degrees& whole = patch_->degrees();
  cut_net_into(patch_->poles(), whole, cell, net_);
  degrees_ = {cell[0].width() > 0 ? whole[0] : 0, cell[1].width() > 0 ? whole[1] : 0};
  points_.clear();
  std::size_t count = 0;
  for (std::size_t j = 0; j <= degrees_[1]; ++j) {
    for (std::size_t i = 0; i <= degrees_[0]; ++i, ++count) {
      const Pole pole = net_[j * (whole[0] + 1) + i];
      net_[count] = Pole::of(primitive_->local_vector(pole.weighted() + pole.weight() * shift_),
                             pole.weight());
      points_.push_back(net_[count].point());
    }
  }
  net_.resize(count);
  for (std::size_t lane = primitive_->kind == Primitive::Kind::plane ? 2 : 0; lane < lanes_.size();
       ++lane)
    lanes_[lane].set_lane(net_, degrees_, lane, lane < 3 ? error_.weighted : error_.weight);
}

// The first bounds on the levels come from the cell's box in the half-plane of a meridian.
void LevelSets::bound_meridian() {
  box_ = kEmptyBox;
  for (const Vec3& point : points_) box_ = hull(box_, box_of(point));
  box_ = widened(box_, point_error_);
  levels_ = box_.z;
  if (primitive_->kind == Primitive::Kind::plane) return;
  squared_weight_.set_product(lanes_[3], lanes_[3]);
  squared_from_axis_.set_product(lanes_[0], lanes_[0]);
  at_level_.set_product(lanes_[1], lanes_[1]);
  squared_from_axis_.set_sum(1, squared_from_axis_, 1, at_level_);
  // Next to the axis the polynomial's rounding error has a large root, and the box is tighter.
  from_axis_ = root_of(intersection(range_of_quotient(squared_from_axis_, squared_weight_),
                                    square(box_.x) + square(box_.y)));
  const Interval outward = from_axis_ - primitive_->major;
  if (primitive_->kind == Primitive::Kind::cone) {
    levels_ = outward * primitive_->cosine - box_.z * primitive_->sine;
  } else {
    levels_ = square(outward) + (primitive_->core() == Core::axis ? 0 : square(box_.z));
  }
}

// With r the distance from the axis, z the height, R the major radius and L the level, Q is
//   for a plane    z - L,
//   for an axis    r^2 - L,
//   for a point    r^2 + z^2 - L,
//   for a cone     (r cos)^2 - (R cos + z sin + L)^2, and
//   for a circle   (r^2 + z^2 - R^2 - L)^2 + 4 R^2 (z^2 - L).
// In the last form each term is small next to the circle, and so is its rounding error.
void LevelSets::form_polynomial() {
  const Primitive& primitive = *primitive_;
  const ScalarNet& z = lanes_[2];
  const ScalarNet& w = lanes_[3];
  auto& [constant, linear, quadratic] = terms_;
  auto& [first, second, third] = over_levels_;  // They are free until the derivatives are wanted.
  switch (primitive.core()) {
    case Core::plane:
      constant.set_sum(1, z, 0, z);
      return linear.set_sum(-1, w, 0, w);
    case Core::axis:
      constant.set_sum(1, squared_from_axis_, 0, squared_from_axis_);
      return linear.set_sum(-1, squared_weight_, 0, squared_weight_);
    case Core::point:
      first.set_product(z, z);
      constant.set_sum(1, squared_from_axis_, 1, first);
      return linear.set_sum(-1, squared_weight_, 0, squared_weight_);
    case Core::cone:
      first.set_sum(primitive.major * primitive.cosine, w, primitive.sine, z);
      second.set_product(first, first);
      constant.set_sum(primitive.cosine * primitive.cosine, squared_from_axis_, -1, second);
      second.set_product(first, w);
      linear.set_sum(-2, second, 0, second);
      return quadratic.set_sum(-1, squared_weight_, 0, squared_weight_);
    case Core::circle:
      break;
  }
  const double major_squared = primitive.major * primitive.major;
  first.set_product(z, z);
  second.set_sum(1, squared_from_axis_, -major_squared, squared_weight_);
  second.set_sum(1, second, 1, first);
  constant.set_product(second, second);
  third.set_product(first, squared_weight_);
  constant.set_sum(1, constant, 4 * major_squared, third);
  quadratic.set_product(squared_weight_, squared_weight_);
  third.set_product(second, squared_weight_);
  linear.set_sum(-2, third, -4 * major_squared, quadratic);
}

const ScalarNet& LevelSets::denominator() const {
  if (primitive_->kind == Primitive::Kind::plane) return lanes_[3];
  return primitive_->core() == Core::circle ? terms_[2] : squared_weight_;
}

void LevelSets::set_blossom(double one, double other, ScalarNet& result) const {
  result.set_sum(1, terms_[0], 0.5 * (one + other), terms_[1]);
  if (is_quadratic()) result.set_sum(1, result, one * other, terms_[2]);
}

// At a point of level M, the cofactor of M - L is 2 r cos - (M - L) for a cone, and 4 R r + (M - L)
// for a circle.
void LevelSets::narrow_levels(double level) {
  set_blossom(level, level, at_level_);
  const Interval values = range_of_quotient(at_level_, denominator());
  const auto cofactor = [&](Interval difference) -> Interval {
    if (!is_quadratic()) return 1;
    return primitive_->kind == Primitive::Kind::cone
               ? 2 * primitive_->cosine * from_axis_ - difference
               : 4 * primitive_->major * from_axis_ + difference;
  };
  const Interval factor = cofactor(levels_ - level);
  if (factor.low > 0) {
    const Interval narrow = intersection(levels_, level + values / factor);
    if (!narrow.is_empty()) levels_ = narrow;
  }
  cofactor_ = cofactor(levels_ - levels_);
}

double LevelSets::level_of(const Elevation& point) const {
  return is_squared() ? point.from_core * point.from_core : point.distance;
}

Interval LevelSets::distances_at(Interval levels) const {
  return widened(is_squared() ? root_of(levels) - primitive_->radius : levels,
                 noise_ - point_error_);
}

Interval LevelSets::distances_near(const Elevation& point) {
  narrow_levels(level_of(point));
  return distances();
}

Square LevelSets::feet() const {
  using Kind = Primitive::Kind;
  const Kind kind = primitive_->kind;
  const Interval heights = widened(box_.z, noise_);
  if (kind == Kind::point) return {};
  if (kind == Kind::line) return {heights, 0};
  if (kind == Kind::plane) return {widened(box_.x, noise_), widened(box_.y, noise_)};
  const Interval u = polar_angles(points_, noise_);
  if (kind == Kind::circle) return {u, 0};
  if (kind == Kind::cylinder) return {u, heights};
  const Interval outward = widened(from_axis_ - primitive_->major, noise_);
  if (kind == Kind::cone) return {u, outward * primitive_->sine + heights * primitive_->cosine};
  const std::array<Vec3, 4> corners{{{outward.low, heights.low, 0},
                                     {outward.low, heights.high, 0},
                                     {outward.high, heights.low, 0},
                                     {outward.high, heights.high, 0}}};
  return {u, polar_angles(corners, 0)};
}

Square LevelSets::over_ranges() const {
  Square part{Interval(0, 1), Interval(0, 1)};
  // Keeps the part of `kept` in which a linear function with these ends is not negative.
  const auto clip = [](Interval& kept, double start, double end) {
    if ((start < 0) == (end < 0)) return;
    const double zero = std::clamp(start / (start - end), kept.low, kept.high);
    (start < 0 ? kept.low : kept.high) = zero;
  };
  for (std::size_t j = 0; j < 2; ++j) {
    const Interval range = primitive_->ranges[j];
    if (primitive_->is_angle(j) || !range.is_bounded() || range.width() == 0) continue;
    for (std::size_t axis = 0; axis < 2; ++axis) {
      if (degrees_[axis] != 1) continue;
      std::array ends{Interval::empty(), Interval::empty()};
      for (std::size_t k = 0; k < points_.size(); ++k) {
        Interval& end = ends[axis == 0 ? k % 2 : k / (degrees_[0] + 1)];
        end = hull(end, primitive_->foot(points_[k])[j]);
      }
      clip(part[axis], ends[0].high - range.low, ends[1].high - range.low);
      clip(part[axis], range.high - ends[0].low, range.high - ends[1].low);
    }
  }
  return part;
}

double LevelSets::distortion() const {
  const Interval factor = cofactor_ * denominator().range();
  return factor.low > 0 ? padded(factor.high / factor.low) : kInfinity;
}

void LevelSets::bound_first_derivatives(DerivativeBounds& bounds) {
  set_blossom(levels_.low, levels_.low, over_levels_[0]);
  set_blossom(levels_.high, levels_.high, over_levels_[1]);
  if (is_quadratic()) set_blossom(levels_.low, levels_.high, over_levels_[2]);
  for (const ScalarNet& net : std::span(over_levels_).first(is_quadratic() ? 3 : 2))
    net.bound_first_derivatives(bounds);
  const std::size_t axis = degrees_[0] > 0 ? 0 : 1;
  if (!is_quadratic() || degrees_[1 - axis] > 0 || !bounds.first[axis].contains(0)) return;
  if (const Interval slopes = slopes_of_curve(); !slopes.contains(0)) bounds.first[axis] = slopes;
}

// Next to the axis the cofactor vanishes, and Q tells nothing. But whichever way the axis lies, it
// adds only a horizontal vector of known length to the gradient. A curve's tangents are positive
// combinations of the sides of its control polygon.
Interval LevelSets::slopes_of_curve() const {
  const bool is_cone = primitive_->kind == Primitive::Kind::cone;
  Interval slopes = Interval::empty();
  for (std::size_t i = 1; i < points_.size(); ++i) {
    const Box3 side = widened(box_of(points_[i]) - box_of(points_[i - 1]), 2 * point_error_);
    const Interval across = Interval(-1, 1) * sqrt(square(side.x) + square(side.y));
    slopes = hull(slopes, is_cone ? primitive_->cosine * across - primitive_->sine * side.z
                                  : primitive_->major * across + dot(box_, side));
  }
  return slopes;
}

void LevelSets::bound_second_derivatives(DerivativeBounds& bounds) const {
  for (const ScalarNet& net : std::span(over_levels_).first(is_quadratic() ? 3 : 2))
    net.bound_second_derivatives(bounds);
}

LevelSets::Variation LevelSets::variation() const {
  const auto [m, n] = at_level_.degrees();
  Variation result;
  const auto share = [](std::size_t i, std::size_t degree) {
    return static_cast<double>(i) / static_cast<double>(std::max<std::size_t>(degree, 1));
  };
  const std::size_t count = at_level_.values().size();
  std::array<double, ScalarNet::kCapacity> values{};
  std::size_t least = 0;
  std::size_t greatest = 0;
  for (std::size_t k = 0; k < count; ++k) {
    values[k] = at_level_.values()[k] / denominator().values()[k];
    if (values[k] < values[least]) least = k;
    if (values[k] > values[greatest]) greatest = k;
  }
  const Interval all(values[least], values[greatest]);
  result.extremes = {{{share(least % (m + 1), m), share(least / (m + 1), n)},
                      {share(greatest % (m + 1), m), share(greatest / (m + 1), n)}}};
  const std::array<std::size_t, 2> strides{1, m + 1};
  for (std::size_t axis = 0; axis < 2; ++axis) {
    const std::size_t strips = at_level_.degrees()[1 - axis];
    for (std::size_t strip = 0; strip <= strips; ++strip) {
      Interval range = Interval::empty();
      for (std::size_t i = 0; i <= at_level_.degrees()[axis]; ++i)
        range = hull(range, values[strip * strides[1 - axis] + i * strides[axis]]);
      result.along[axis] = std::max(result.along[axis], range.width());
      if (strip == 0) result.on_side[1 - axis][0] = range.width();
      if (strip == strips) result.on_side[1 - axis][1] = range.width();
    }
  }
  const double scale = all.width() > 0 ? distances().width() / all.width() : 0;
  for (std::size_t axis = 0; axis < 2; ++axis) {
    result.along[axis] *= scale;
    for (double& change : result.on_side[axis]) change *= scale;
  }
  return result;
}

}  // namespace rootbox::solver
