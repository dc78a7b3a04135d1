// The state of a branch and bound for the least distance, across all pairs of patches: the
// incumbent (the best pair so far), the lower bound and the local minima.
#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <vector>

#include "bezier/jet.hpp"
#include "spatial/neighbourhood.hpp"

namespace rootbox::solver {

/// A place at which two patches may be closest, with the parts of the patches that belong to the
/// place.
struct LocalMinimum {
  std::array<Parameters, 2> at{};
  std::array<Vec3, 2> points;
  /// On each patch, a box round the points at which the distance stays within the tolerance.
  std::array<Box3, 2> extents;
  /// The cross product of the second patch's derivatives.
  Vec3 normal;
  double distance = 0;
  /// False if the pair lies outside the trimming. Such a minimum is no answer, and only connects
  /// its neighbours into one place.
  bool is_witnessed = true;
  /// The same regions as `extents`, but tighter where a region is long, slanted or curved.
  std::array<Neighbourhood, 2> neighbourhoods{};
};

class Incumbent {
 public:
  /// With a `limit`, the question is only whether some pair is closer than that.
  explicit Incumbent(double tolerance, std::optional<double> limit = std::nullopt)
      : tolerance_(tolerance), limit_(limit) {}

  [[nodiscard]] double tolerance() const { return tolerance_; }
  /// A cell is done when its bounds are this close. A quarter of the tolerance leaves room for two
  /// such gaps to add up, and no gap can close to less than several times the noise.
  [[nodiscard]] double precision(double noise) const {
    return std::max(tolerance_ / 4, 16 * noise);
  }
  /// The distance stays within the tolerance of its least for about this far round a foot.
  [[nodiscard]] double spread(double distance) const {
    return 2 * std::sqrt(tolerance_ * (distance + tolerance_));
  }

  /// Two closest pairs this far apart on a patch of this size show a continuum.
  [[nodiscard]] double continuum_length(double distance, double size) const {
    // The spread is taken at no less than a share of the size, since a tangency is wide even at
    // distance zero.
    constexpr double kSpreadsApart = 4;
    constexpr double kShareOfSize = 1e-3;
    return kSpreadsApart * spread(distance + kShareOfSize * size);
  }

  /// The distances of those two agree to this. It is far below the tolerance, or a shallow valley
  /// would count.
  [[nodiscard]] double continuum_precision(double noise) const {
    constexpr double kPartsOfTolerance = 100;
    return std::max(tolerance_ / kPartsOfTolerance, 4 * noise);
  }

  /// The distance of the best pair found.
  [[nodiscard]] double upper() const { return upper_; }
  /// Farther pairs are of no interest. The reach is negative once the answer is known.
  [[nodiscard]] double reach() const {
    if (!limit_) return upper_ + tolerance_;
    return upper_ < *limit_ ? -1 : *limit_;
  }
  /// No pair within reach, of the patches searched, is closer.
  [[nodiscard]] double lower() const {
    return std::max(0.0, (Interval(std::min(lower_, upper_)) - slack_).low);
  }
  [[nodiscard]] bool is_complete() const { return is_complete_; }
  /// Whether infinitely many pairs are known that are as close as this.
  [[nodiscard]] bool has_continuum(double distance) const {
    return continuum_ && *continuum_ <= distance + tolerance_;
  }

  void add(const LocalMinimum& minimum) {
    if (minimum.distance > reach()) return;
    if (minimum.is_witnessed) upper_ = std::min(upper_, minimum.distance);
    minima.push_back(minimum);
  }
  void add_continuum(double distance) {
    continuum_ = std::min(continuum_.value_or(distance), distance);
  }
  /// Accounts for a cell in which no pair is closer than `bound`.
  void close(double bound) { lower_ = std::min(lower_, bound); }
  /// Accounts for a cell that was not searched to the end, and in which no pair is closer than
  /// `bound`.
  void abandon(double bound) {
    if (bound > reach()) return;
    close(bound);
    is_complete_ = false;
  }
  /// Accounts for a cell in which no pair is closer, by more than `slack`, than one on the
  /// trimming.
  void leave_to_edges(double slack) { slack_ = std::max(slack_, slack); }

  /// The caller takes these out after each pair of patches.
  std::vector<LocalMinimum> minima;

 private:
  double tolerance_;
  std::optional<double> limit_;
  double upper_ = kInfinity;
  double lower_ = kInfinity;
  double slack_ = 0;
  std::optional<double> continuum_;
  bool is_complete_ = true;
};

}  // namespace rootbox::solver
