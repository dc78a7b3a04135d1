// The nearest points of a patch, as a problem for the search.
//
// The squared distance is f = N / W. At a point where it has the value c, its gradient is a
// positive multiple of that of N - c W, and where that polynomial is convex, so is the set f <= c.
// Both are linear in c, so the two ends of f's range on a cell speak for all of it.
#if defined(ROOTBOX_DISTANCE_CLOSEST_PROJECTION_PROBLEM_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef ROOTBOX_DISTANCE_CLOSEST_PROJECTION_PROBLEM_INL
#undef ROOTBOX_DISTANCE_CLOSEST_PROJECTION_PROBLEM_INL
#else
#define ROOTBOX_DISTANCE_CLOSEST_PROJECTION_PROBLEM_INL
#endif

#include <algorithm>
#include <optional>

#include "bezier/square_product.hpp"
#include "distance/closest/projection.hpp"
#include "simd/foot-inl.hpp"
#include "simd/grid-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace rootbox::solver::HWY_NAMESPACE {

class ProjectionProblem {
 public:
  ProjectionProblem(const Patch& point, const TrimmedPatch& site, const SquaredDistanceForm& form,
                    Incumbent& incumbent, ProjectionWork& work)
      : point_(point),
        site_(site),
        patch_(*site.patch),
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

  /// Where the distance rises all along an axis, a minimum can lie only on the patch's rim.
  bool contract(ProjectionCell& cell) {
    ++boxes_;
    for (bool has_shrunk = true; has_shrunk;) {
      has_shrunk = false;
      if (!is_within_reach(cell)) return false;
      differences_.clear();
      for_each_level([&](const double* grid, GridShape shape)
                         HWY_ATTR { differences_.take_first(grid, shape); });
      for (std::size_t axis = 0; axis < 2 && !has_shrunk; ++axis) {
        if (cell.square[axis].width() == 0) continue;
        trends_[axis] = differences_.first[axis].whole();
        const bool falls = trends_[axis].high < -2 * error_;
        if (!falls && !(trends_[axis].low > 2 * error_)) continue;
        if (!cell.square[axis].contains(falls ? 1 : 0)) return false;
        cell.square[axis] = falls ? 1 : 0;
        for (std::size_t at = 0; at < slot_size_; at += form_.stride)
          collapse_grid(slot(cell.slot) + at, shape_, axis, falls);
        has_shrunk = true;
      }
    }
    return true;
  }

  /// If a convex cell's foot lies outside the trimming, the way to it from any point inside leads
  /// downhill across an edge.
  bool certify(const ProjectionCell& cell) {
    for_each_level([&](const double* grid, GridShape shape)
                       HWY_ATTR { differences_.take_second(grid, shape); });
    const std::array<double, 3> least = least_hessian(cell.square);
    const double determinant = least[0] * least[2] - (1 + 0x1p-20) * least[1] * least[1];
    const bool is_convex = least[0] > 0 && least[2] > 0 && determinant > 0;
    // An early foot prunes the rest.
    if (!is_convex && (boxes_ > 1 || incumbent_.upper() < kInfinity)) return false;
    find_foot(cell);
    const double distance = std::sqrt(foot_.squared);
    const auto is_on_face = [&] { return site_.holds(foot_.at); };
    if (!is_convex) {
      if (is_on_face()) incumbent_.add(minimum(distance, {}));
      return false;
    }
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

  /// What cannot be proved here is left to the general problem.
  static bool settle(const ProjectionCell& /*cell*/) { return false; }
  [[nodiscard]] bool gives_up() const { return is_stuck_ || boxes_ > kMostBoxes; }

  std::optional<ProjectionCell> split(ProjectionCell& cell) {
    std::array<double, 2> scores{-1, -1};
    for (std::size_t axis = 0; axis < 2; ++axis) {
      if (cell.square[axis].width() == 0) continue;
      // A side along which the distance is level holds a continuum.
      is_stuck_ = is_stuck_ || trends_[axis].magnitude() <= 16 * error_;
      scores[axis] = trends_[axis].width();
    }
    const std::size_t axis = scores[0] >= scores[1] ? 0 : 1;
    is_stuck_ = is_stuck_ || scores[axis] < 0 || cell.depth == kDeepest;
    if (is_stuck_) return std::nullopt;
    // Each depth has two slots, and the search is done with those of one cell before it splits the
    // next.
    ++cell.depth;
    ProjectionCell low = cell;
    low.slot = 2 * static_cast<std::size_t>(cell.depth) + 1;
    for (std::size_t at = 0; at < slot_size_; at += form_.stride) {
      halve_grid(slot(cell.slot) + at, shape_, axis, slot(low.slot) + at, slot(low.slot + 1) + at);
    }
    const bool is_low_first = has_foot_ && cell.square[1 - axis].contains(foot_.at[1 - axis])
                                  ? foot_.at[axis] < cell.square[axis].middle()
                                  : trends_[axis].middle() > 0;
    cell.slot = low.slot + 1;
    low.square[axis].high = cell.square[axis].low = cell.square[axis].middle();
    if (!is_low_first) std::swap(low, cell);
    return low;
  }

 private:
  static constexpr int kDeepest = 16;
  static constexpr int kMostBoxes = 200;
  static constexpr std::size_t kSlots = 2 * kDeepest + 3;  // Slots 1 and 2 hold N - c W.

  [[nodiscard]] double* slot(std::size_t index) const { return slots_ + index * slot_size_; }

  // With a bicubic's shape as a constant, the loops unroll.
  template <class Visit>
  HWY_INLINE void for_each_level(Visit visit) const {
    for (const double* grid : levels_) {
      if (grid == nullptr) continue;
      shape_.columns == 7 && shape_.rows == 7 ? visit(grid, {7, 7}) : visit(grid, shape_);
    }
  }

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

  // Lower bounds on the diagonal of the Hessian of N - c W, and an upper one on the size of the
  // rest, with the cell as the unit square. A fixed side has the identity's entries.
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

  // Bounds on the slopes of N - c W at the foot. A push against a side of the cell leads nowhere.
  [[nodiscard]] Parameters free_slopes(const Square& square, double distance) const {
    Parameters result{};
    for (std::size_t j = 0; j < 2; ++j) {
      const double error =
          noise_ * length(foot_.tangents[j]) + form_.slope_error * (distance + noise_);
      const double up = foot_.at[j] < square[j].high ? error - foot_.gradient[j] : 0;
      const double down = foot_.at[j] > square[j].low ? error + foot_.gradient[j] : 0;
      result[j] = 2 * form_.weights.high * form_.weights.high * square[j].width() *
                  std::max({0.0, up, down});
    }
    return result;
  }

  void find_foot(const ProjectionCell& cell) {
    const Square& square = cell.square;
    if (has_foot_ && square[0].contains(foot_.at[0]) && square[1].contains(foot_.at[1])) {
      const Parameters step = step_from(foot_, square);
      if (std::abs(step[0]) + std::abs(step[1]) > 1e-13)
        foot_ = foot_near(patch_, target_, square, foot_.at);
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
    has_foot_ = true;
  }

  // It reaches as far, within `square`, as the Hessian lets the distance stay within the tolerance.
  [[nodiscard]] LocalMinimum minimum(double distance, const Square& square) const {
    const double spread = incumbent_.spread(distance);
    const std::array<double, 3>& h = foot_.hessian;
    const bool is_coupled = square[0].width() > 0 && square[1].width() > 0;
    Vec3 extent{spread, spread, spread};
    Parameters steps{};
    for (std::size_t j = 0; j < 2; ++j) {
      const double hessian = h[2 * j] - (is_coupled ? h[1] * h[1] / h[2 - 2 * j] : 0);
      steps[j] = hessian > 0 ? std::min(square[j].width(), spread / std::sqrt(hessian)) : 0;
      extent = extent + steps[j] * abs(foot_.tangents[j]);
    }
    const Vec3 point = patch_.origin() + foot_.point;
    const Vec3 low = point - extent;
    const Vec3 high = point + extent;
    return {{Parameters(), foot_.at},
            {point_.origin(), point},
            {box_of(point_.origin()), Box3{{low.x, high.x}, {low.y, high.y}, {low.z, high.z}}},
            cross(foot_.tangents[0], foot_.tangents[1]),
            distance,
            true,
            {Neighbourhood{{point_.origin()}},
             Neighbourhood::of_valley(patch_, point, foot_.tangents, steps, spread)}};
  }

  const Patch& point_;
  const TrimmedPatch& site_;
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
  int boxes_ = 0;
  bool is_stuck_ = false;
  bool has_foot_ = false;
  Foot foot_;

  // Of the current cell:
  std::array<const double*, 2> levels_{};  // N - c W at the two ends of the range, or N alone.
  double error_ = 0;                       // Of their coefficients.
  Differences differences_;
  std::array<Interval, 2> trends_;
};

}  // namespace rootbox::solver::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
