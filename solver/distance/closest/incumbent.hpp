// What a branch and bound for the least distance knows so far, across all pairs of patches.
#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <vector>

#include "bezier/jet.hpp"
#include "spatial/neighbourhood.hpp"

namespace rootbox::solver {

/// Parts of two patches that hold one place at which they may be closest.
struct LocalMinimum {
  std::array<Parameters, 2> at{};
  std::array<Vec3, 2> points;
  /// Where else the distance stays within the tolerance.
  std::array<Box3, 2> extents;
  /// The cross product of the second patch's derivatives.
  Vec3 normal;
  double distance = 0;
  /// False if the pair lies outside the trimming. The hollow then only joins others.
  bool is_witnessed = true;
  /// These hold it too, and more tightly than the extents if it is long, aslant or curved.
  std::array<Neighbourhood, 2> neighbourhoods{};
};

class Incumbent {
 public:
  /// With a `limit`, the question is only whether some pair is closer than that.
  explicit Incumbent(double tolerance, std::optional<double> limit = std::nullopt)
      : tolerance_(tolerance), limit_(limit) {}

  [[nodiscard]] double tolerance() const { return tolerance_; }
  /// A cell is done when its bounds are this close. Two such gaps may add up.
  [[nodiscard]] double precision(double noise) const {
    return std::max(tolerance_ / 4, 16 * noise);
  }
  /// The distance stays within the tolerance of its least for about this far round a foot.
  [[nodiscard]] double spread(double distance) const {
    return 2 * std::sqrt(tolerance_ * (distance + tolerance_));
  }

  /// The distance of the best pair found.
  [[nodiscard]] double upper() const { return upper_; }
  /// Farther pairs are of no interest. It is negative once the answer is known.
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
  /// The same for one that was not searched to the end.
  void abandon(double bound) {
    if (bound > reach()) return;
    close(bound);
    is_complete_ = false;
  }
  /// Accounts for a cell in which no pair is closer, by more than `slack`, than one on the
  /// trimming.
  void leave_to_edges(double slack) { slack_ = std::max(slack_, slack); }

  /// The caller takes them after each pair of patches.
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
