#include "distance/bounds/chain.hpp"

#include <algorithm>

#include "interval/elementary.hpp"
#include "simd/kernels.hpp"

namespace rootbox::solver {
namespace {

// The measure's derivatives with respect to one leg. The Hessian is `hessian_scale` times the
// identity for a pair, and times the projection across the leg for a loop.
template <class T>
struct LegDerivatives {
  Vector3<T> gradient;
  T hessian_scale;
};

double squared_length(const Vec3& v) { return dot(v, v); }

// The Hessian without the terms of the patches' curvature. In a loop only motion across a leg
// counts, and cross products bound that motion tightly.
template <class T, class Tangent>
void set_hessian_of_legs(const Chain& chain, std::span<const LegDerivatives<T>> legs,
                         Tangent tangent, SmallMatrix<T>& hessian) {
  const std::span<const Axis> axes = chain.axes();
  for (std::size_t i = 0; i < axes.size(); ++i) std::fill_n(hessian[i].begin(), axes.size(), T(0));
  const bool is_loop = chain.kind() == Chain::Kind::loop;
  for (std::size_t leg = 0; leg < legs.size(); ++leg) {
    std::array<Vector3<T>, 4> motions;
    std::array<std::size_t, 4> indices{};
    std::size_t count = 0;
    for (std::size_t i = 0; i < axes.size(); ++i) {
      if (axes[i].node != leg && axes[i].node != chain.next(leg)) continue;
      const Vector3<T> motion = axes[i].node == leg ? -tangent(axes[i]) : tangent(axes[i]);
      motions[count] = is_loop ? cross(motion, legs[leg].gradient) : motion;
      indices[count++] = i;
    }
    for (std::size_t i = 0; i < count; ++i) {
      for (std::size_t j = 0; j <= i; ++j) {
        const T product = i == j ? squared_length(motions[i]) : dot(motions[i], motions[j]);
        T& entry = hessian[indices[i]][indices[j]];
        entry = is_loop ? entry + legs[leg].hessian_scale * product : product;
        hessian[indices[j]][indices[i]] = entry;
      }
    }
  }
}

// The measure's gradient with respect to a node's point.
template <class T>
Vector3<T> spatial_gradient_at(const Chain& chain, std::span<const LegDerivatives<T>> legs,
                               std::size_t node) {
  if (chain.kind() == Chain::Kind::pair) return node == 0 ? -legs[0].gradient : legs[0].gradient;
  return legs[chain.previous(node)].gradient - legs[node].gradient;
}

}  // namespace

// Each coordinate of v / |v| is monotone in the same coordinate of v, and in the size of the other
// two. A few roundoffs cover the root and the quotient.
Box3 directions_of(const Box3& v) {
  const auto share = [](Interval x, Interval others) {
    const auto at_most = [&](double end) {
      if (std::isinf(end)) return end > 0 ? 1.0 : -1.0;
      const double size = std::sqrt(end * end + (end > 0 ? others.low : others.high));
      constexpr double kLeastSize = 1e-140;  // Its square does not underflow.
      return size > kLeastSize && size < kInfinity ? std::min(1.0, end / size + 8 * kRoundoff) : 1;
    };
    return Interval(-at_most(-x.low), at_most(x.high));
  };
  const Box3 squares{square(v.x), square(v.y), square(v.z)};
  return {share(v.x, squares.y + squares.z), share(v.y, squares.z + squares.x),
          share(v.z, squares.x + squares.y)};
}

void Chain::reset(std::span<const TrimmedPatch> patches) {
  patches_.assign(patches.begin(), patches.end());
  noise_ = 0;
  for (std::size_t i = 0; i < size(); ++i) {
    const Patch& patch = *patches[i].patch;
    const Patch& other = *patches[next(i)].patch;
    bounds_[i].reset(patch);
    shifts_[i] = box_of(other.origin()) - box_of(patch.origin());
    slope_errors_[i] = slope_error(patch);
    const double sizes = patch.size() + other.size() + farthest(shifts_[i]);
    // The errors of a leg's two ends, and the rounding of their difference.
    noise_ = std::max(noise_,
                      padded(patch.point_error() + other.point_error() + 16 * kRoundoff * sizes));
  }
}

void Chain::cut(std::span<const Square> cells) {
  axes_.clear();
  for (std::size_t i = 0; i < size(); ++i) {
    bounds_[i].cut(cells[i]);
    for (std::size_t side = 0; side < 2; ++side) {
      if (cells[i][side].width() > 0) axes_.push_back({i, side});
    }
  }
}

void Chain::evaluate_middle(Sample& sample) const {
  for (std::size_t i = 0; i < size(); ++i) sample.at[i] = middle(bounds_[i].cell());
  evaluate(sample);
}

void Chain::evaluate(Sample& sample) const {
  for (std::size_t i = 0; i < size(); ++i)
    sample.jets[i] = jet_at(*patches_[i].patch, sample.at[i]);
  std::array<LegDerivatives<double>, kMostNodes> all;
  double spatial_error = kind_ == Kind::pair ? noise_ : 0;
  sample.length = 0;
  for (std::size_t i = 0; i < leg_count(); ++i) {
    const Vec3 leg = sample.legs[i] =
        middle(shifts_[i]) + (sample.jets[next(i)].point - sample.jets[i].point);
    const double size = length(leg);
    sample.length += size;
    all[i] = {leg, 1};
    if (kind_ == Kind::pair) continue;
    all[i] = {leg / std::max(size, noise_), 1 / std::max(size, noise_)};
    // Each of a node's two unit vectors turns by at most twice the noise over its length.
    spatial_error = std::max(spatial_error, 4 * noise_ * all[i].hessian_scale);
  }
  const std::span<const LegDerivatives<double>> legs(all.data(), leg_count());
  set_hessian_of_legs(
      *this, legs, [&](Axis a) { return sample.jets[a.node].first[a.side]; }, sample.hessian);
  for (std::size_t i = 0; i < axes_.size(); ++i) {
    const auto [node, side] = axes_[i];
    const Vec3 spatial_gradient = spatial_gradient_at(*this, legs, node);
    const SecondJet<Vec3>& jet = sample.jets[node];
    sample.gradient[i] = dot(spatial_gradient, jet.first[side]);
    sample.errors[i] = padded(spatial_error * length(jet.first[side]) +
                              slope_errors_[node] * (length(spatial_gradient) + spatial_error));
    for (std::size_t j = 0; j < axes_.size(); ++j) {
      if (axes_[j].node == node)
        sample.hessian[i][j] += dot(spatial_gradient, jet.second[side + axes_[j].side]);
    }
  }
}

bool Chain::enclose(Derivatives<Interval>& result) {
  std::array<LegDerivatives<Interval>, kMostNodes> all;
  for (std::size_t i = 0; i < leg_count(); ++i) {
    all[i] = {leg(i), 1};
    if (kind_ == Kind::pair) continue;
    const Interval size = sqrt(squared_length(all[i].gradient));
    if (!(size.low > 0)) return false;
    all[i] = {directions_of(all[i].gradient), 1 / size};
  }
  const std::span<const LegDerivatives<Interval>> legs(all.data(), leg_count());
  set_hessian_of_legs(
      *this, legs, [&](Axis a) { return bounds_[a.node].boxes().first[a.side]; }, result.hessian);

  SecondJet<Interval> along;
  Box3 spatial_gradient;
  Box3 rest;
  for (std::size_t i = 0; i < axes_.size(); ++i) {
    const auto [node, side] = axes_[i];
    const SecondJet<Box3>& boxes = bounds_[node].boxes();
    if (i == 0 || axes_[i - 1].node != node) {
      spatial_gradient = spatial_gradient_at(*this, legs, node);
      along = bounds_[node].along(middle(spatial_gradient));
      rest = spatial_gradient - box_of(middle(spatial_gradient));
    }
    const auto second = [&](std::size_t k) { return along.second[k] + dot(rest, boxes.second[k]); };
    const Box3& tangent = boxes.first[side];
    result.gradient[i] = along.first[side] + dot(rest, tangent);
    if (kind_ == Kind::pair) {
      const Interval sideways = leg_along(0, middle(tangent));
      result.gradient[i] = intersection(
          result.gradient[i], (node == 0 ? -sideways : sideways) +
                                  dot(spatial_gradient, tangent - box_of(middle(tangent))));
    }
    // Near a pole, the derivative along the collapsed side is the distance from the pole times a
    // mean of the mixed derivative.
    if (bounds_[node].touches_pole(side) && range({node, 1 - side}).width() > 0)
      result.gradient[i] = second(1);
    for (std::size_t j = 0; j < axes_.size(); ++j) {
      if (axes_[j].node == node) result.hessian[i][j] += second(side + axes_[j].side);
    }
  }
  return true;
}

}  // namespace rootbox::solver
