// A patch cut to a cell of a search, and bounds on its points and derivatives there, by the convex
// hull property.
#if defined(ROOTBOX_SIMD_SUBPATCH_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef ROOTBOX_SIMD_SUBPATCH_INL
#undef ROOTBOX_SIMD_SUBPATCH_INL
#else
#define ROOTBOX_SIMD_SUBPATCH_INL
#endif

#include <array>
#include <cstddef>

#include "polynomial/bernstein.hpp"
#include "simd/net-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace rootbox::solver::HWY_NAMESPACE {

/// A patch with D parameters. Each cut starts from the patch's own poles, so the error never grows
/// with the depth of the search. Points are relative to the patch's origin; s is the position in
/// the cell, from 0 to 1.
template <std::size_t D>
class Subpatch {
 public:
  // The buffers are large, and `cut` fills the part in use.
  explicit Subpatch(const Patch& patch)
      : patch_(patch), shape_{patch.degrees()[0], D == 2 ? patch.degrees()[1] : 0} {
    cell_.fill(Interval::empty());
  }

  /// Cuts the patch to the D intervals at `cell`, unless it already is.
  void cut(const Interval* cell) {
    if (net_ != nullptr && std::equal(cell_.begin(), cell_.end(), cell)) return;
    net_ = patch_.poles().data();
    for (std::size_t axis = 0; axis < D; ++axis) {
      cell_[axis] = cell[axis];
      if (cell[axis] == Interval(0, 1)) continue;
      cut_net(net_, shape_, axis, cell[axis], cut_.data());
      net_ = cut_.data();
    }
    points_ = net_;
    if (patch_.is_rational()) project();
    extent_ = QuadRange::empty();
    for (std::size_t i = 0; i < shape_.count(); ++i) extent_.take(Quad(points_[i]));
  }

  /// The error of every value below that is a point, or a point projected onto a frame. The 64u
  /// cover the frame's dot products and the few sums after them.
  [[nodiscard]] double noise() const {
    return patch_.point_error() + 64 * kRoundoff * patch_.size();
  }
  /// The bounding box, up to `noise`.
  [[nodiscard]] const QuadRange& extent() const { return extent_; }
  [[nodiscard]] Vec3 corner() const { return points_[0].weighted(); }

  /// The mean change of the patch from one side of the cell to the other.
  [[nodiscard]] Vec3 chord(std::size_t axis) const {
    const std::size_t last = shape_.count() - 1;
    const Quad diagonal = Quad(points_[last]) - Quad(points_[0]);
    if constexpr (D < 2) return diagonal.xyz();
    const Quad other = Quad(points_[shape_.u]) - Quad(points_[last - shape_.u]);
    return (Quad(0.5) * (axis == 0 ? diagonal + other : diagonal - other)).xyz();
  }

  /// Hyperplane bounds: the range of frame(patch(s)) - sum of s[j] slopes[j], up to `noise`. A
  /// Bézier function minus a linear one is a Bézier function, and lies in the hull of its
  /// coefficients.
  QuadRange remainder(const Frame& frame, const std::array<Quad, D>& slopes) {
    std::array<Quad, 2> steps{Quad(0.0), Quad(0.0)};
    Quad drift(0.0);
    for (std::size_t axis = 0; axis < D; ++axis) {
      steps[axis] = slopes[axis] * Quad(-1 / degree(axis));
      drift = drift.plus(slopes[axis].abs(), Quad(drift_[axis]));
    }
    QuadRange range = QuadRange::empty();
    for (std::size_t j = 0, index = 0; j <= shape_.v; ++j) {
      const Quad row = steps[1] * Quad(static_cast<double>(j));
      Quad column(0.0);
      for (std::size_t i = 0; i <= shape_.u; ++i, ++index, column = column + Quad(1.0)) {
        const Quad in_frame = frame(points_[index].weighted());
        in_frame.store(in_frame_[index].lanes);
        range.take(in_frame + row.plus(steps[0], column));
      }
    }
    return {range.low - drift, range.high + drift};
  }

  /// Bounds |d frame(patch) / ds[j] - slopes[j]| all over the inflated cell, up to a factor of
  /// `padded`. It overwrites the coefficients that `remainder` stored, so it may follow each call
  /// of `remainder` only once.
  std::array<Quad, D> slope_deviations(const std::array<Quad, D>& slopes) {
    if (patch_.is_rational()) return rational_slope_deviations(slopes);
    std::array<Quad, D> result;
    for (std::size_t axis = 0; axis < D; ++axis) {
      result[axis] = derivative_offset(axis, slopes[axis], noise());
    }
    return result;
  }

  /// How far the patch strays from its chord while crossing the cell along `axis`. The bends' sum
  /// plus `noise` bounds the distance from patch(s) to corner + sum of s[j] chord(j).
  [[nodiscard]] double bend(std::size_t axis) const {
    const QuadRange steps = differences(points_, shape_, axis);
    const Vec3 straight = chord(axis);
    const Quad mean(Pole::of(straight / degree(axis), 0));
    const Vec3 stray = (steps.high - mean).max(mean - steps.low).xyz();
    return padded(degree(axis) * length(stray) + drift_[axis] * length(straight));
  }

 private:
  static constexpr std::size_t kCapacity =
      D == 2 ? (kMaxDegree + 1) * (kMaxDegree + 1) : kMaxDegree + 1;

  [[nodiscard]] double degree(std::size_t axis) const {
    return static_cast<double>(axis == 0 ? shape_.u : shape_.v);
  }
  [[nodiscard]] double growth() const { return inflation_growth(shape_.u + shape_.v); }

  // A rational patch is a mean of its points with the weights w B / sum of w B. Applied to the
  // poles' abscissae, that mean misses s by at most the drift: half the weights' spread along the
  // axis, over the least weight, times the mean distance from s to an abscissa, which is <= 1/2.
  void project() {
    const double error = patch_.error().weight;
    weights_ = Interval::empty();
    for (std::size_t i = 0; i < shape_.count(); ++i) {
      weights_ = hull(weights_, net_[i].weight());
      (Quad(net_[i]) / Quad(net_[i].weight())).store(projected_[i].lanes);
    }
    points_ = projected_.data();
    weights_ = {weights_.low - 2 * error, weights_.high + 2 * error};
    for (std::size_t axis = 0; axis < D; ++axis) {
      const QuadRange steps = differences(net_, shape_, axis);
      weight_slope_[axis] = degree(axis) * (steps.low.abs().max(steps.high).lanes()[3] + 2 * error);
      drift_[axis] = padded(std::min(weight_slope_[axis], weights_.width()) / (4 * weights_.low));
    }
  }

  // A bound on |dq/ds - target| on the inflated cell, where q has the coefficients `in_frame_`,
  // each known to within `error`.
  [[nodiscard]] Quad derivative_offset(std::size_t axis, Quad target, double error) const {
    const QuadRange steps = differences(in_frame_.data(), shape_, axis);
    const Quad n(degree(axis));
    return (n * steps.middle() - target)
        .abs()
        .plus(n * Quad(growth()), steps.radius() + Quad(3 * error));
  }

  // With the patch as c + q / w for a point c inside it, the derivative minus a slope is
  // (q' - slope w - w' q / w) / w, and q is small.
  std::array<Quad, D> rational_slope_deviations(const std::array<Quad, D>& slopes) {
    const Quad centre = Quad(0.5) * (Quad(in_frame_[0]) + Quad(in_frame_[shape_.count() - 1]));
    Quad largest(0.0);
    for (std::size_t i = 0; i < shape_.count(); ++i) {
      const Quad q = (Quad(in_frame_[i]) - centre) * Quad(net_[i].weight());
      q.store(in_frame_[i].lanes);
      largest = largest.max(q.abs());
    }
    const double error = weights_.high * noise() + 2 * patch_.size() * patch_.error().weight;
    const double spread = padded(growth() * weights_.radius());
    const double least = weights_.middle() - spread;
    const Quad inverse(least > 0 ? 1 / least : kInfinity);
    const Quad offset = Quad(growth()) * (largest + Quad(error)) * inverse;
    std::array<Quad, D> result;
    for (std::size_t axis = 0; axis < D; ++axis) {
      const Quad slope = slopes[axis];
      result[axis] = inverse * derivative_offset(axis, slope * Quad(weights_.middle()), error)
                                   .plus(slope.abs(), Quad(spread))
                                   .plus(offset, Quad(growth() * weight_slope_[axis]));
    }
    return result;
  }

  const Patch& patch_;
  NetShape shape_;
  std::array<Interval, D> cell_;
  const Pole* net_ = nullptr;     // Homogeneous: the patch's own poles or `cut_`.
  const Pole* points_ = nullptr;  // Cartesian: `net_` or `projected_`.
  QuadRange extent_;
  Interval weights_;
  std::array<double, D> weight_slope_{};
  std::array<double, D> drift_{};
  alignas(32) std::array<Pole, kCapacity> cut_;
  alignas(32) std::array<Pole, kCapacity> projected_;
  alignas(
      32) std::array<Pole, kCapacity> in_frame_;  // `points_` in the frame of the last `remainder`.
};

}  // namespace rootbox::solver::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
