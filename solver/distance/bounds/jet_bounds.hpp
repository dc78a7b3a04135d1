// Bounds on a patch and its first two derivatives over a cell, from the convex hull property.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "bezier/jet.hpp"

namespace rootbox::solver {

/// The derivatives' control nets are formed first and cut to the cell afterwards, so their error
/// does not grow as the cell shrinks.
class JetBounds {
 public:
  /// `patch` must outlive its use here. Buffers are kept from one patch to the next.
  void reset(const Patch& patch);
  void cut(const Square& cell);

  [[nodiscard]] const Patch& patch() const { return *patch_; }
  [[nodiscard]] const Square& cell() const { return cell_; }
  /// The cell's own poles, relative to the patch's origin.
  [[nodiscard]] std::span<const Pole> net() const { return nets_[0].part; }
  /// The cell's poles divided by their weights.
  [[nodiscard]] std::span<const Vec3> points() const { return points_; }
  /// Holds the cell, relative to the patch's origin.
  [[nodiscard]] const Box3& box() const { return boxes_.point; }
  /// Holds the dot product of `direction` and each point of the cell, relative to the patch's
  /// origin.
  [[nodiscard]] Interval height(const Vec3& direction) const;

  /// Holds the point and each derivative, all over the cell.
  const SecondJet<Box3>& boxes();
  /// Holds their dot products with one direction. Along a normal, this is far tighter than `boxes`.
  SecondJet<Interval> along(const Vec3& direction);

  /// Whether the cell touches a side of the patch that runs along `axis` and is a single point, as
  /// at the pole of a sphere.
  [[nodiscard]] bool touches_pole(std::size_t axis);

 private:
  struct Net {
    std::vector<Pole> whole;
    std::vector<Pole> part;
    Degrees degrees{};
    double gain = 1;  // By how much this net magnifies an error in the patch's poles.
  };

  void differentiate();
  void cut_derivatives();
  template <class T, class Range>
  SecondJet<T> quotients(Range range_of) const;

  const Patch* patch_ = nullptr;
  Square cell_;
  std::array<Net, 6> nets_;  // In the order of a SecondJet.
  std::vector<Vec3> points_;
  SecondJet<Box3> boxes_;
  std::array<Interval, 6> weights_;
  std::array<std::array<bool, 2>, 2> is_pole_{};
  bool has_derivatives_ = false;
  bool has_boxes_ = false;
};

}  // namespace rootbox::solver
