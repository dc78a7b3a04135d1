#include "distance/bounds/jet_bounds.hpp"

#include <algorithm>

#include "simd/kernels.hpp"

namespace rootbox::solver {

void JetBounds::reset(const Patch& patch) {
  if (patch_ == &patch &&
      std::ranges::equal(nets_[0].whole, patch.poles(), {}, &Pole::lanes, &Pole::lanes))
    return;
  patch_ = &patch;
  nets_[0].whole.assign(patch.poles().begin(), patch.poles().end());
  nets_[0].degrees = patch.degrees();
  cell_.fill(Interval::empty());
  has_derivatives_ = false;
}

void JetBounds::cut(const Square& cell) {
  if (cell == cell_) return;
  cell_ = cell;
  has_boxes_ = false;
  Net& net = nets_[0];
  cut_net_into(net.whole, net.degrees, cell, net.part);
  points_.resize(net.part.size());
  Box3 box = kEmptyBox;
  for (std::size_t i = 0; i < points_.size(); ++i) {
    points_[i] = patch_->is_rational() ? net.part[i].point() : net.part[i].weighted();
    box = hull(box, box_of(points_[i]));
  }
  boxes_.point = widened(box, patch_->point_error());
}

Interval JetBounds::height(const Vec3& direction) const {
  Interval range = Interval::empty();
  for (const Vec3& point : points_) range = hull(range, dot(direction, point));
  // The poles' error, and the rounding of a dot product.
  const double error = patch_->point_error() + 4 * kRoundoff * patch_->size();
  return widened(range, padded(error * length(direction)));
}

void JetBounds::differentiate() {
  has_derivatives_ = true;
  // Net k is the derivative of net kSource[k] along kAxis[k].
  constexpr std::array<std::size_t, 6> kSource{0, 0, 0, 1, 1, 2};
  constexpr std::array<std::size_t, 6> kAxis{0, 0, 1, 0, 1, 1};
  for (std::size_t k = 1; k < nets_.size(); ++k) {
    const Net& from = nets_[kSource[k]];
    Net& net = nets_[k];
    net.whole.clear();
    net.degrees = from.degrees;
    const auto degree = static_cast<double>(from.degrees[kAxis[k]]);
    net.gain = from.gain * 2 * degree;
    if (net.gain == 0) continue;
    --net.degrees[kAxis[k]];
    const std::size_t columns = from.degrees[0] + 1;
    for (std::size_t j = 0; j <= net.degrees[1]; ++j) {
      for (std::size_t i = 0; i <= net.degrees[0]; ++i) {
        const std::size_t at = j * columns + i;
        net.whole.push_back(degree *
                            (from.whole[at + (kAxis[k] == 0 ? 1 : columns)] - from.whole[at]));
      }
    }
  }
  const auto [m, n] = patch_->degrees();
  // Whether a row of poles is one point, to within twice the error of a difference.
  const auto is_point = [&](std::size_t first, std::size_t stride, std::size_t degree) {
    for (std::size_t i = 1; i <= degree; ++i) {
      const Vec3 step = nets_[0].whole[first + i * stride].point() - nets_[0].whole[first].point();
      if (length(step) > 4 * patch_->point_error()) return false;
    }
    return m > 0 && n > 0;
  };
  is_pole_ = {{{is_point(0, 1, m), is_point(n * (m + 1), 1, m)},
               {is_point(0, m + 1, n), is_point(m, m + 1, n)}}};
}

bool JetBounds::touches_pole(std::size_t axis) {
  if (!has_derivatives_) differentiate();
  const Interval across = cell_[1 - axis];
  return (is_pole_[axis][0] && across.low == 0) || (is_pole_[axis][1] && across.high == 1);
}

void JetBounds::cut_derivatives() {
  if (!has_derivatives_) differentiate();
  for (Net& net : std::span(nets_).subspan(1)) {
    cut_net_into(net.whole, net.degrees, cell_, net.part);
  }
  for (std::size_t k = 0; k < nets_.size() && patch_->is_rational(); ++k) {
    Interval range = nets_[k].part.empty() ? 0 : Interval::empty();
    for (const Pole& pole : nets_[k].part) range = hull(range, pole.weight());
    weights_[k] = widened(range, 2 * nets_[k].gain * patch_->error().weight);
  }
}

// The quotient rule on c + q / w, where c is a point of the cell and so q is small. `range_of(net,
// c, error)` holds the net's coefficients of q. The point is left relative to c.
template <class T, class Range>
SecondJet<T> JetBounds::quotients(Range range_of) const {
  const bool is_rational = patch_->is_rational();
  const Vec3 centre = is_rational ? 0.5 * (points_.front() + points_.back()) : Vec3{};
  // Doubling the patch's error covers the rounding of the differences and of the shift.
  const double error = 2 * (patch_->error().weighted + patch_->size() * patch_->error().weight);
  std::array<T, 6> q{};
  for (std::size_t k = is_rational ? 0 : 1; k < q.size(); ++k) {
    if (!nets_[k].part.empty())
      q[k] = range_of(nets_[k].part, centre, padded(nets_[k].gain * error));
  }
  if (!is_rational) return {q[0], {q[1], q[2]}, {q[3], q[4], q[5]}};
  const std::array<Interval, 6>& w = weights_;
  const Interval inverse = 1 / w[0];
  const T p = inverse * q[0];
  const T u = inverse * (q[1] - w[1] * p);
  const T v = inverse * (q[2] - w[2] * p);
  return {p,
          {u, v},
          {inverse * (q[3] - w[3] * p - (2 * w[1]) * u),
           inverse * (q[4] - w[4] * p - w[1] * v - w[2] * u),
           inverse * (q[5] - w[5] * p - (2 * w[2]) * v)}};
}

const SecondJet<Box3>& JetBounds::boxes() {
  if (has_boxes_) return boxes_;
  has_boxes_ = true;
  cut_derivatives();
  const Box3 box = boxes_.point;
  boxes_ = quotients<Box3>([](std::span<const Pole> net, const Vec3& centre, double error) {
    Box3 range = kEmptyBox;
    for (const Pole& pole : net)
      range = hull(range, box_of(pole.weighted() - pole.weight() * centre));
    return widened(range, error);
  });
  boxes_.point = box;
  return boxes_;
}

SecondJet<Interval> JetBounds::along(const Vec3& direction) {
  boxes();
  const double scale = padded(length(direction));
  SecondJet<Interval> jet =
      quotients<Interval>([&](std::span<const Pole> net, const Vec3& centre, double error) {
        const double shift = dot(direction, centre);
        Interval range = Interval::empty();
        for (const Pole& pole : net)
          range = hull(range, dot(direction, pole.weighted()) - pole.weight() * shift);
        return widened(range, padded(scale * error));
      });
  jet.point = height(direction);
  return jet;
}

}  // namespace rootbox::solver
