// Bounds on the difference F = a(t) - b(u, v) of two patches over one cell: its bounding box, its
// hyperplane bounds, the range of its derivatives, and its distance from a linear map.
#if defined(ROOTBOX_INTERSECT_DIFFERENCE_MAP_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef ROOTBOX_INTERSECT_DIFFERENCE_MAP_INL
#undef ROOTBOX_INTERSECT_DIFFERENCE_MAP_INL
#else
#define ROOTBOX_INTERSECT_DIFFERENCE_MAP_INL
#endif

#include <algorithm>
#include <array>
#include <cstddef>

#include "intersect/directions.hpp"
#include "intersect/linear_model.hpp"
#include "intersect/patch_hit.hpp"
#include "simd/subpatch-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace rootbox::solver::HWY_NAMESPACE {

/// F with N = 1, 2 or 3 unknowns, on the cell of the last `cut`. s is the position in that cell,
/// from 0 to 1 along each side.
///
/// F is preconditioned: each of four lanes holds its component along one direction of a frame,
/// chosen so that lane k < N is nearly gain[k] s[k] plus a constant. Comparisons are written so
/// that a NaN would keep a cell, never drop it.
template <std::size_t N>
class DifferenceMap {
 public:
  using Point = std::array<double, N>;
  using Matrix = std::array<Point, N>;

  /// F at one point, and Newton's step from there.
  struct Sample {
    Columns tangents;
    Lanes residual{};  ///< F in the frame.
    double error = 0;  ///< Of each lane of the residual.
    Point step{};
    bool converged = false;  ///< The first N lanes are zero up to the error.
  };

  DifferenceMap(const Patch& a, const Patch& b)
      : patch_a_(a),
        patch_b_(b),
        a_(a),
        b_(b),
        offset_(a.origin() - b.origin()),
        offset_noise_(16 * kRoundoff * length(offset_)),
        noise_(padded(a_.noise() + b_.noise() + offset_noise_)) {}

  /// The error of a point of F's control nets, in any frame.
  [[nodiscard]] double noise() const { return noise_; }
  [[nodiscard]] const Patch& curve() const { return patch_a_; }
  [[nodiscard]] const Cell& cell() const { return cell_; }
  /// The mean change of F across the cell, for each unknown. Set by `clip`, as the gains are.
  [[nodiscard]] const Columns& chords() const { return chords_; }
  [[nodiscard]] double gain(std::size_t k) const { return gains_[k]; }
  /// How far F strays from its chord, for each unknown. Set by `is_flat`.
  [[nodiscard]] double bend(std::size_t j) const { return bends_[j]; }

  /// Cuts both patches to `cell`. False: their bounding boxes are more than `slack` apart.
  bool cut(const Cell& cell, double slack) {
    cell_ = cell;
    a_.cut(cell.data());
    b_.cut(cell.data() + 1);
    const Quad offset(Pole::of(offset_, 0));
    const Lanes least = (offset + a_.extent().low - b_.extent().high).lanes();
    const Lanes most = (offset + a_.extent().high - b_.extent().low).lanes();
    for (std::size_t k = 0; k < 3; ++k) {
      if (least[k] > slack || most[k] < -slack) return false;
    }
    return true;
  }

  /// Sets `part` to hold every point of the cell at which all lanes are within `slack` of zero.
  /// False: there is none. Lane k is gain[k] s[k] plus a remainder whose range is known.
  bool clip(double slack, Cell& part) {
    choose_frame();
    const QuadRange a = a_.remainder(frame_, slopes_a_);
    const QuadRange b = b_.remainder(frame_, slopes_b_);
    const Quad offset = frame_(offset_);
    const Lanes least = (b.low - a.high - offset - Quad(slack)).lanes();
    const Lanes most = (b.high - a.low - offset + Quad(slack)).lanes();
    for (std::size_t k = 0; k < least.size(); ++k) {
      if (least[k] > gains_[k] || most[k] < 0) return false;
    }
    for (std::size_t k = 0; k < N; ++k) {
      part[k] = parameters_of(cell_[k], {least[k] > 0 ? least[k] / gains_[k] : 0,
                                         most[k] < gains_[k] ? most[k] / gains_[k] : 1});
    }
    return true;
  }

  /// Krawczyk's matrix E for the map s -> lane k / gain[k]. It may follow each `clip` only once.
  Matrix deviation() {
    std::array<Lanes, N> columns{};
    columns[0] = a_.slope_deviations(slopes_a_)[0].lanes();
    if constexpr (N > 1) {
      const auto of_b = b_.slope_deviations(slopes_b_);
      for (std::size_t j = 1; j < N; ++j) columns[j] = of_b[j - 1].lanes();
    }
    Matrix result{};
    for (std::size_t k = 0; k < N; ++k) {
      const double inverse = padded(1 / gains_[k]);
      for (std::size_t j = 0; j < N; ++j) result[k][j] = columns[j][k] * inverse;
    }
    return result;
  }

  /// Measures the bends, and tells whether F is linear to within a small share of the tolerance.
  bool is_flat(double tolerance) {
    bends_[0] = a_.bend(0);
    for (std::size_t j = 1; j < N; ++j) bends_[j] = b_.bend(j - 1);
    return total_bend() <= std::max(kFlatness * tolerance, noise_);
  }

  /// It must follow `is_flat`, and holds whatever that answered.
  [[nodiscard]] LinearModel linear_model() const {
    return {offset_ + a_.corner() - b_.corner(), chords_, N, padded(total_bend() + noise_)};
  }

  /// `x` holds parameters of the patches, not a position in the cell.
  [[nodiscard]] Sample sample(const Point& x) const {
    const Jet a = evaluate<1>(patch_a_, x.data());
    const Jet b = evaluate<N - 1>(patch_b_, x.data() + 1);
    Sample result;
    result.tangents = {a.slopes[0], -b.slopes[0], -b.slopes[1]};
    result.residual = frame_(offset_ + a.point - b.point).lanes();
    // The last term covers the sum and the frame's dot products.
    result.error =
        a.error + b.error + offset_noise_ + 16 * kRoundoff * (patch_a_.size() + patch_b_.size());
    Columns jacobian;
    result.converged = true;
    for (std::size_t j = 0; j < N; ++j) {
      jacobian[j] = frame_(result.tangents[j]).xyz();
      result.converged = result.converged && std::abs(result.residual[j]) <= result.error;
    }
    result.step = solve_small<N>(jacobian, Pole{result.residual}.weighted());
    return result;
  }

  /// |F| at the parameters `x`.
  [[nodiscard]] double gap_at(const Point& x) const {
    return length(offset_ + evaluate<1>(patch_a_, x.data()).point -
                  evaluate<N - 1>(patch_b_, x.data() + 1).point);
  }

 private:
  [[nodiscard]] double total_bend() const { return bends_[0] + bends_[1] + bends_[2]; }

  void choose_frame() {
    chords_[0] = a_.chord(0);
    for (std::size_t j = 1; j < N; ++j) chords_[j] = -b_.chord(j - 1);
    frame_ = Frame::along(separating_directions<N>(chords_));
    for (std::size_t j = 0; j < N; ++j) gains_[j] = std::max(frame_(chords_[j]).lanes()[j], 0.0);
    slopes_a_[0] = Quad(gains_[0]) * Quad::unit(0);
    for (std::size_t j = 1; j < N; ++j) slopes_b_[j - 1] = Quad(-gains_[j]) * Quad::unit(j);
  }

  const Patch& patch_a_;
  const Patch& patch_b_;
  Subpatch<1> a_;
  Subpatch<N - 1> b_;
  Vec3 offset_;  // F = offset + a - b, with each patch relative to its own origin.
  double offset_noise_;
  double noise_;

  Cell cell_;
  Columns chords_;
  Frame frame_{};
  Lanes gains_{};
  std::array<Quad, 1> slopes_a_{};
  std::array<Quad, N - 1> slopes_b_{};
  std::array<double, 3> bends_{};
};

}  // namespace rootbox::solver::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
