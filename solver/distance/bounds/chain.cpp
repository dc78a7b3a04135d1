#include "distance/bounds/chain.hpp"

#include <algorithm>

#include "interval/elementary.hpp"
#include "simd/kernels.hpp"

namespace rootbox::solver {
namespace {

// The measure's derivatives with respect to one leg: `pull`, and `hessian` times the identity,
// less for a loop the part along the leg.
template <class T>
struct LegDerivatives {
  Vector3<T> pull;
  T hessian;
};

double squared_length(const Vec3& v) { return dot(v, v); }

// The Hessian without the patches' curvature. A loop's legs resist only motion across them, and
// cross products bound that tightly.
template <class T, class Tangent>
void set_stiffness(const Chain& chain, std::span<const LegDerivatives<T>> legs, Tangent tangent,
                   SmallMatrix<T>& hessian) {
  const std::span<const Axis> axes = chain.axes();
  for (std::size_t i = 0; i < axes.size(); ++i) std::fill_n(hessian[i].begin(), axes.size(), T(0));
  const bool is_loop = chain.kind() == Chain::Kind::loop;
  for (std::size_t leg = 0; leg < legs.size(); ++leg) {
    std::array<Vector3<T>, 4> motions;
    std::array<std::size_t, 4> indices{};
    std::size_t count = 0;
    for (std::size_t i = 0; i < axes.size(); ++i) {
      if (axes[i].site != leg && axes[i].site != chain.next(leg)) continue;
      const Vector3<T> motion = axes[i].site == leg ? -tangent(axes[i]) : tangent(axes[i]);
      motions[count] = is_loop ? cross(motion, legs[leg].pull) : motion;
      indices[count++] = i;
    }
    for (std::size_t i = 0; i < count; ++i) {
      for (std::size_t j = 0; j <= i; ++j) {
        const T product = i == j ? squared_length(motions[i]) : dot(motions[i], motions[j]);
        T& entry = hessian[indices[i]][indices[j]];
        entry = is_loop ? entry + legs[leg].hessian * product : product;
        hessian[indices[j]][indices[i]] = entry;
      }
    }
  }
}

// The measure's gradient with respect to a site's point.
template <class T>
Vector3<T> force_on(const Chain& chain, std::span<const LegDerivatives<T>> legs, std::size_t site) {
  if (chain.kind() == Chain::Kind::pair) return site == 0 ? -legs[0].pull : legs[0].pull;
  return legs[chain.previous(site)].pull - legs[site].pull;
}

}  // namespace

// Each coordinate is monotone in itself and in the size of the others.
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

void Chain::reset(std::span<const TrimmedPatch> sites) {
  sites_.assign(sites.begin(), sites.end());
  noise_ = 0;
  for (std::size_t i = 0; i < size(); ++i) {
    const Patch& patch = *sites[i].patch;
    const Patch& other = *sites[next(i)].patch;
    bounds_[i].reset(patch);
    shifts_[i] = box_of(other.origin()) - box_of(patch.origin());
    slope_errors_[i] = slope_error(patch);
    const double sizes = patch.size() + other.size() + farthest(shifts_[i]);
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
  for (std::size_t i = 0; i < size(); ++i) sample.jets[i] = jet_at(*sites_[i].patch, sample.at[i]);
  std::array<LegDerivatives<double>, kMostSites> all;
  double force_error = kind_ == Kind::pair ? noise_ : 0;
  sample.length = 0;
  for (std::size_t i = 0; i < leg_count(); ++i) {
    const Vec3 leg = sample.legs[i] =
        middle(shifts_[i]) + (sample.jets[next(i)].point - sample.jets[i].point);
    const double size = length(leg);
    sample.length += size;
    all[i] = {leg, 1};
    if (kind_ == Kind::pair) continue;
    all[i] = {leg / std::max(size, noise_), 1 / std::max(size, noise_)};
    // Each of a site's two unit vectors turns by at most twice the noise over its length.
    force_error = std::max(force_error, 4 * noise_ * all[i].hessian);
  }
  const std::span<const LegDerivatives<double>> legs(all.data(), leg_count());
  set_stiffness(
      *this, legs, [&](Axis a) { return sample.jets[a.site].first[a.side]; }, sample.hessian);
  for (std::size_t i = 0; i < axes_.size(); ++i) {
    const auto [site, side] = axes_[i];
    const Vec3 force = force_on(*this, legs, site);
    const SecondJet<Vec3>& jet = sample.jets[site];
    sample.gradient[i] = dot(force, jet.first[side]);
    sample.errors[i] = padded(force_error * length(jet.first[side]) +
                              slope_errors_[site] * (length(force) + force_error));
    for (std::size_t j = 0; j < axes_.size(); ++j) {
      if (axes_[j].site == site)
        sample.hessian[i][j] += dot(force, jet.second[side + axes_[j].side]);
    }
  }
}

bool Chain::enclose(Derivatives<Interval>& result) {
  std::array<LegDerivatives<Interval>, kMostSites> all;
  for (std::size_t i = 0; i < leg_count(); ++i) {
    all[i] = {leg(i), 1};
    if (kind_ == Kind::pair) continue;
    const Interval size = sqrt(squared_length(all[i].pull));
    if (!(size.low > 0)) return false;
    all[i] = {directions_of(all[i].pull), 1 / size};
  }
  const std::span<const LegDerivatives<Interval>> legs(all.data(), leg_count());
  set_stiffness(
      *this, legs, [&](Axis a) { return bounds_[a.site].boxes().first[a.side]; }, result.hessian);

  SecondJet<Interval> along;
  Box3 force;
  Box3 rest;
  for (std::size_t i = 0; i < axes_.size(); ++i) {
    const auto [site, side] = axes_[i];
    const SecondJet<Box3>& boxes = bounds_[site].boxes();
    if (i == 0 || axes_[i - 1].site != site) {
      force = force_on(*this, legs, site);
      along = bounds_[site].along(middle(force));
      rest = force - box_of(middle(force));
    }
    const auto second = [&](std::size_t k) { return along.second[k] + dot(rest, boxes.second[k]); };
    const Box3& tangent = boxes.first[side];
    result.gradient[i] = along.first[side] + dot(rest, tangent);
    if (kind_ == Kind::pair) {
      const Interval sideways = leg_along(0, middle(tangent));
      result.gradient[i] =
          intersection(result.gradient[i], (site == 0 ? -sideways : sideways) +
                                               dot(force, tangent - box_of(middle(tangent))));
    }
    // The derivative there is the distance from the pole times a mean of the mixed derivative.
    if (bounds_[site].touches_pole(side) && range({site, 1 - side}).width() > 0)
      result.gradient[i] = second(1);
    for (std::size_t j = 0; j < axes_.size(); ++j) {
      if (axes_[j].site == site) result.hessian[i][j] += second(side + axes_[j].side);
    }
  }
  return true;
}

}  // namespace rootbox::solver
