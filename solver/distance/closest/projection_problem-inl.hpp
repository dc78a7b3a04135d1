// The points of a patch that are nearest to a given point, as a problem for the search.
//
// The squared distance is f = N / W. At a point where it has the value c, its gradient is a
// positive multiple of that of N - c W, and where that polynomial is convex, so is the set f <= c.
// Both are linear in c, so a test at the two ends of f's range on a cell holds for the whole range.
#if defined(ROOTBOX_DISTANCE_CLOSEST_PROJECTION_PROBLEM_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef ROOTBOX_DISTANCE_CLOSEST_PROJECTION_PROBLEM_INL
#undef ROOTBOX_DISTANCE_CLOSEST_PROJECTION_PROBLEM_INL
#else
#define ROOTBOX_DISTANCE_CLOSEST_PROJECTION_PROBLEM_INL
#endif

#include <algorithm>
#include <cstdint>
#include <optional>

#include "bezier/square_product.hpp"
#include "distance/closest/projection.hpp"
#include "simd/foot-inl.hpp"
#include "simd/grid-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace rootbox::solver::HWY_NAMESPACE {

class ProjectionProblem {
 public:
  ProjectionProblem(const Patch& point, const TrimmedPatch& trimmed,
                    const SquaredDistanceForm& form, Incumbent& incumbent, ProjectionWork& work)
      : point_(point),
        trimmed_(trimmed),
        patch_(*trimmed.patch),
        form_(form),
        incumbent_(incumbent),
        target_(point.origin() - patch_.origin()),
        shape_{form.columns, form.rows},
        slot_size_((patch_.is_rational() ? 2 : 1) * form.stride) {
    const bool are_few = kSlots * slot_size_ <= work.few.size();
    if (!are_few && work.many.size() < kSlots * slot_size_) work.many.resize(kSlots * slot_size_);
    slots_ = are_few ? work.few.data() : work.many.data();
    const Vec3 factors = -2.0 * target_;
    for (std::size_t i = 0; i < form.stride; i += 4) {
      const Quad weight(form.block(4) + i);
      Quad(form.block(0) + i)
          .plus(Quad(factors.x), Quad(form.block(1) + i))
          .plus(Quad(factors.y), Quad(form.block(2) + i))
          .plus(Quad(factors.z), Quad(form.block(3) + i))
          .plus(Quad(dot(target_, target_)), weight)
          .store(slots_ + i);
      if (patch_.is_rational()) weight.store(slots_ + form.stride + i);
    }
    // Raising the degree, each halving and the differences round as a few more poles would.
    const std::size_t terms = shape_.count() + kDeepest * (shape_.columns + shape_.rows) + 64;
    const double away = length(target_);
    const double target_error = point.size() + 2 * kRoundoff * away;
    noise_ = patch_.point_error() + target_error + 8 * kRoundoff * (away + patch_.size());
    numerator_error_ = error_of_square(
        terms, form.weights.high * (patch_.size() + away),
        patch_.error().weighted + away * patch_.error().weight + form.weights.high * target_error);
    weight_error_ =
        patch_.is_rational() ? error_of_square(terms, form.weights.high, patch_.error().weight) : 0;
  }

  /// Drops a cell that is out of reach, and reduces one on which the distance is monotone.
  bool contract(ProjectionCell& cell) {
    ++cell_count_;
    while (is_within_reach(cell)) {
      const Monotonicity outcome = test_monotonicity(cell);
      if (outcome != Monotonicity::reduced_to_boundary) return outcome == Monotonicity::unproved;
    }
    return false;
  }

  /// Where the squared distance is convex, the cell has one foot. If the foot lies outside the
  /// trimming, the way to the foot from any point inside leads downhill across an edge.
  bool certify(const ProjectionCell& cell) {
    for_each_level([&](const double* grid, GridShape shape)
                       HWY_ATTR { differences_.take_second(grid, shape); });
    const std::array<double, 3> least = least_hessian(cell.square);
    // Enlarges the subtracted term by far more than the products round.
    constexpr double kSafety = 1 + 0x1p-20;
    const double determinant = least[0] * least[2] - kSafety * least[1] * least[1];
    const bool is_convex = least[0] > 0 && least[2] > 0 && determinant > 0;
    // Without convexity a foot is sought only for a first upper bound, which prunes the rest.
    if (!is_convex && (cell_count_ > 1 || incumbent_.upper() < kInfinity)) return false;
    find_foot(cell);
    const double distance = std::sqrt(foot_->squared);
    const auto is_on_face = [&] { return trimmed_.holds(foot_->at); };
    if (!is_convex) {
      if (is_on_face()) incumbent_.add(minimum(distance, {}));
      return false;
    }
    // With slopes g and a Hessian of at least H, a convex function falls by at most g' H^-1 g / 2.
    const auto [u, v] = free_slopes(cell.square, distance);
    const double fall = padded((least[2] * u * u + 2 * least[1] * u * v + least[0] * v * v) /
                               (2 * determinant * form_.weights.low * form_.weights.low));
    const double near = std::max(0.0, distance - 2 * noise_);
    const double lower = std::sqrt(std::max(0.0, near * near * (1 - 8 * kRoundoff) - fall));
    if (lower > incumbent_.reach()) return true;
    if (!(distance - lower <= incumbent_.precision(noise_))) return false;
    if (distance > incumbent_.reach() || is_on_face()) {
      incumbent_.close(lower);
      incumbent_.add(minimum(distance, cell.square));
    } else {
      incumbent_.leave_to_edges(distance - lower + 2 * noise_);
    }
    return true;
  }

  /// What cannot be proved here is left to ClosestPairProblem.
  static bool settle(const ProjectionCell& /*cell*/) { return false; }
  [[nodiscard]] bool gives_up() const { return cell_count_ > cell_limit_; }

  std::optional<ProjectionCell> split(ProjectionCell& cell) {
    const std::optional<std::size_t> chosen = axis_to_split(cell);
    if (!chosen) {
      cell_limit_ = 0;  // Gives up.
      return std::nullopt;
    }
    const std::size_t axis = *chosen;
    // Each depth has two slots, and the search is done with those of one cell before it splits the
    // next.
    ++cell.depth;
    ProjectionCell low = cell;
    low.slot = 2 * static_cast<std::size_t>(cell.depth) + 1;
    for (std::size_t at = 0; at < slot_size_; at += form_.stride) {
      halve_grid(slot(cell.slot) + at, shape_, axis, slot(low.slot) + at, slot(low.slot + 1) + at);
    }
    const bool is_low_first = foot_ && cell.square[1 - axis].contains(foot_->at[1 - axis])
                                  ? foot_->at[axis] < cell.square[axis].middle()
                                  : trends_[axis].middle() > 0;
    cell.slot = low.slot + 1;
    low.square[axis].high = cell.square[axis].low = cell.square[axis].middle();
    if (!is_low_first) std::swap(low, cell);
    return low;
  }

 private:
  enum class Monotonicity : std::uint8_t {
    unproved,
    reduced_to_boundary,  ///< The cell has become its part on a boundary of the patch.
    no_minimum,           ///< The distance falls towards a neighbouring cell.
  };

  // Beyond this depth or this many cells, the slower but stronger ClosestPairProblem takes over.
  static constexpr int kDeepest = 16;
  static constexpr int kCellLimit = 200;
  static constexpr std::size_t kSlots = 2 * kDeepest + 3;  // Slots 1 and 2 hold N - c W.
  static constexpr std::size_t kSquaredCubic = 7;          // The coefficients of a cubic's square.

  [[nodiscard]] double* slot(std::size_t index) const { return slots_ + index * slot_size_; }

  // Visits the coefficients of N - c W for each level c. With a bicubic's shape as a constant, the
  // loops unroll.
  template <class Visit>
  HWY_INLINE void for_each_level(Visit visit) const {
    for (const double* grid : levels_) {
      if (grid == nullptr) continue;
      shape_.columns == kSquaredCubic&& shape_.rows == kSquaredCubic
          ? visit(grid, {kSquaredCubic, kSquaredCubic})
          : visit(grid, shape_);
    }
  }

  // Where the distance is monotone along an axis, a minimum can lie only on the patch's boundary.
  Monotonicity test_monotonicity(ProjectionCell& cell) {
    differences_.clear();
    for_each_level([&](const double* grid, GridShape shape)
                       HWY_ATTR { differences_.take_first(grid, shape); });
    for (std::size_t axis = 0; axis < 2; ++axis) {
      if (cell.square[axis].width() == 0) continue;
      trends_[axis] = differences_.first[axis].whole();
      const bool falls = trends_[axis].high < -2 * error_;
      if (!falls && !(trends_[axis].low > 2 * error_)) continue;
      if (!cell.square[axis].contains(falls ? 1 : 0)) return Monotonicity::no_minimum;
      cell.square[axis] = falls ? 1 : 0;
      for (std::size_t at = 0; at < slot_size_; at += form_.stride)
        collapse_grid(slot(cell.slot) + at, shape_, axis, falls);
      return Monotonicity::reduced_to_boundary;
    }
    return Monotonicity::unproved;
  }

  // The axis along which the slope varies most. Empty if splitting cannot help.
  [[nodiscard]] std::optional<std::size_t> axis_to_split(const ProjectionCell& cell) const {
    // Differences within this many errors of zero count as level: the cell holds a continuum.
    constexpr double kLevelErrors = 16;
    std::array<double, 2> scores{-1, -1};
    for (std::size_t axis = 0; axis < 2; ++axis) {
      if (cell.square[axis].width() == 0) continue;
      if (trends_[axis].magnitude() <= kLevelErrors * error_) return std::nullopt;
      scores[axis] = trends_[axis].width();
    }
    const std::size_t axis = scores[0] >= scores[1] ? 0 : 1;
    if (scores[axis] < 0 || cell.depth == kDeepest) return std::nullopt;
    return axis;
  }

  // Bounds the squared distance by the convex hull of its coefficients. For a cell within reach,
  // also sets `levels_` and `error_`.
  bool is_within_reach(const ProjectionCell& cell) {
    const double* const numerators = slot(cell.slot);
    const double* const weights = numerators + form_.stride;
    QuadRange range = QuadRange::empty();
    for_each_quad(shape_.count(), [&](std::size_t i) HWY_ATTR {
      range.take(patch_.is_rational() ? Quad(numerators + i) / Quad(weights + i)
                                      : Quad(numerators + i));
    });
    Interval squares = range.whole();
    const double largest = 2 * squares.magnitude();
    error_ = numerator_error_ + largest * weight_error_;
    const double margin =
        padded(error_ / (form_.weights.low * form_.weights.low) + 4 * kRoundoff * largest);
    squares = {squares.low - margin, squares.high + margin};
    const double reach = incumbent_.reach();
    if (reach < 0 || squares.low > padded(reach * reach)) return false;
    levels_ = {numerators, nullptr};
    if (!patch_.is_rational()) return true;
    error_ = padded(numerator_error_ + (largest + margin) * weight_error_);
    for_each_quad(shape_.count(), [&](std::size_t i) HWY_ATTR {
      Quad(numerators + i).plus(Quad(-squares.low), Quad(weights + i)).store(slot(1) + i);
      Quad(numerators + i).plus(Quad(-squares.high), Quad(weights + i)).store(slot(2) + i);
    });
    levels_ = {slot(1), slot(2)};
    return true;
  }

  // Lower bounds on the diagonal of the Hessian of N - c W, and an upper bound on the size of the
  // mixed entry, with the cell as the unit square. A fixed side has the identity's entries. A
  // second difference adds up four errors of a coefficient.
  [[nodiscard]] std::array<double, 3> least_hessian(const Square& square) const {
    const std::array degrees{static_cast<double>(shape_.columns - 1),
                             static_cast<double>(shape_.rows - 1)};
    std::array<double, 3> result{1, 0, 1};
    for (std::size_t j = 0; j < 2; ++j) {
      if (square[j].width() > 0)
        result[2 * j] =
            degrees[j] * (degrees[j] - 1) * (differences_.second[2 * j].whole().low - 4 * error_);
    }
    if (square[0].width() > 0 && square[1].width() > 0) {
      result[1] =
          degrees[0] * degrees[1] * (differences_.second[1].whole().magnitude() + 4 * error_);
    }
    return result;
  }

  // Bounds on the slopes of N - c W at the foot. A slope that leads downhill out of the cell counts
  // as zero.
  [[nodiscard]] Parameters free_slopes(const Square& square, double distance) const {
    Parameters result{};
    for (std::size_t j = 0; j < 2; ++j) {
      const double error =
          noise_ * length(foot_->tangents[j]) + form_.slope_error * (distance + noise_);
      const double up = foot_->at[j] < square[j].high ? error - foot_->gradient[j] : 0;
      const double down = foot_->at[j] > square[j].low ? error + foot_->gradient[j] : 0;
      result[j] = 2 * form_.weights.high * form_.weights.high * square[j].width() *
                  std::max({0.0, up, down});
    }
    return result;
  }

  void find_foot(const ProjectionCell& cell) {
    const Square& square = cell.square;
    if (foot_ && square[0].contains(foot_->at[0]) && square[1].contains(foot_->at[1])) {
      const Parameters step = step_from(*foot_, square);
      // A shorter step in the parameters is rounding: the known foot has converged.
      constexpr double kLeastStep = 1e-13;
      if (std::abs(step[0]) + std::abs(step[1]) > kLeastStep)
        foot_ = foot_near(patch_, target_, square, foot_->at);
      return;
    }
    // The least coefficient lies near the least value.
    const double* const grid = levels_[0];
    const auto least =
        static_cast<std::size_t>(std::min_element(grid, grid + shape_.count()) - grid);
    const auto place = [&](Interval side, std::size_t index, std::size_t count) {
      const double share =
          index == 0 ? 0 : static_cast<double>(index) / static_cast<double>(count - 1);
      return side.low + share * side.width();
    };
    foot_ = foot_near(patch_, target_, square,
                      {place(square[0], least % shape_.columns, shape_.columns),
                       place(square[1], least / shape_.columns, shape_.rows)});
  }

  // The local minimum at the foot. Within `square`, the minimum reaches as far as the Hessian lets
  // the distance stay within the tolerance.
  [[nodiscard]] LocalMinimum minimum(double distance, const Square& square) const {
    const double spread = incumbent_.spread(distance);
    const std::array<double, 3>& h = foot_->hessian;
    const bool is_coupled = square[0].width() > 0 && square[1].width() > 0;
    Vec3 extent{spread, spread, spread};
    Parameters steps{};
    for (std::size_t j = 0; j < 2; ++j) {
      const double hessian = h[2 * j] - (is_coupled ? h[1] * h[1] / h[2 - 2 * j] : 0);
      steps[j] = hessian > 0 ? std::min(square[j].width(), spread / std::sqrt(hessian)) : 0;
      extent = extent + steps[j] * abs(foot_->tangents[j]);
    }
    const Vec3 point = patch_.origin() + foot_->point;
    const Vec3 low = point - extent;
    const Vec3 high = point + extent;
    return {{Parameters(), foot_->at},
            {point_.origin(), point},
            {box_of(point_.origin()), Box3{{low.x, high.x}, {low.y, high.y}, {low.z, high.z}}},
            cross(foot_->tangents[0], foot_->tangents[1]),
            distance,
            true,
            {Neighbourhood{{point_.origin()}},
             Neighbourhood::along_tangents(patch_, point, foot_->tangents, steps, spread)}};
  }

  const Patch& point_;
  const TrimmedPatch& trimmed_;
  const Patch& patch_;
  const SquaredDistanceForm& form_;
  Incumbent& incumbent_;
  Vec3 target_;  // Relative to the patch's origin.
  GridShape shape_;
  std::size_t slot_size_;
  double* slots_ = nullptr;  // Each holds N, and W if the patch is rational.
  double noise_ = 0;         // Of a distance.
  double numerator_error_ = 0;
  double weight_error_ = 0;
  int cell_count_ = 0;
  int cell_limit_ = kCellLimit;
  std::optional<Foot> foot_;  // The last one found.

  // Of the current cell:
  std::array<const double*, 2> levels_{};  // N - c W at the two ends of the range, or N alone.
  double error_ = 0;                       // Of their coefficients.
  Differences differences_;
  std::array<Interval, 2> trends_;  // The range of their differences along each axis.
};

}  // namespace rootbox::solver::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
