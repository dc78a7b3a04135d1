// Where two surfaces are tangent within the tolerance: at points, along curves and over regions.
//
// The stationary points of the gap are the isolated touches and the branch points. Where the gap
// has a level valley instead, the valley is traced. These are found by Newton's method and by
// samples, and what they cover is reported as a contact.
#pragma once

#include <cstdint>
#include <vector>

#include "section/arcs.hpp"

namespace rootbox::solver {

/// A ball in which the section counts as one point. Arcs that end in it are led to its centre.
struct SingularPoint {
  Vec3 centre;
  double radius = 0;
  /// How far the true curves may pass from the centre.
  double uncertainty = 0;
};

enum class Coincidence : std::uint8_t {
  none,
  boundary,  ///< The cells only abut, and go on from each other smoothly.
  region,
};

/// Whether the cells are within the tolerance wherever one lies over the other, by a grid of
/// samples on each that is finer than its degrees.
Coincidence find_coincidence(const CellPair& cells, double tolerance);

/// The tangencies of two faces, which each pair of their cells adds to.
class Tangencies {
 public:
  explicit Tangencies(double tolerance) : tolerance_(tolerance) {}

  /// Whether one of the cells lies in the ball of a singular point.
  [[nodiscard]] bool swallow(const CellPair& cells) const;
  /// Looks for a tangency from these nearly flat cells. True if it accounts for all of the cells'
  /// contacts.
  bool examine(const CellPair& cells);
  /// Merges the ball with those that it meets.
  void add(SingularPoint point);

  /// Whether a point lies on a line of tangency, as far as the tolerance can tell.
  [[nodiscard]] bool covers(const Vec3& point) const;
  /// The same for an arc of a crossing.
  [[nodiscard]] bool covers(const SectionArc& arc) const;

  [[nodiscard]] const std::vector<SingularPoint>& points() const { return points_; }
  [[nodiscard]] const std::vector<SectionArc>& arcs() const { return arcs_; }
  /// The balls that may hide more than their point.
  [[nodiscard]] const std::vector<Box3>& undecided() const { return undecided_; }

 private:
  void add_isolated(const PatchPair& patches, GapModel model);
  void add_elongated(const PatchPair& patches, const GapModel& model, SingularPoint point);
  void trace(const PatchPair& patches, const GapModel& start);

  double tolerance_;
  std::vector<SingularPoint> points_;
  std::vector<SectionArc> arcs_;
  std::vector<Box3> undecided_;
  std::vector<Vec3> tips_;  // Where a line of tangency ends because the gap opens.
};

}  // namespace rootbox::solver
