// A cell of a surface patch with its bounds, as a node of a subdivision tree that grows on demand.
// Each cell is bounded once, however many cells of the other surface it is paired with.
#pragma once

#include <array>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "bezier/jet.hpp"
#include "spatial/trimming_region.hpp"

namespace rootbox::solver {

/// Three orthonormal directions, of which the third is about normal to a cell.
using Frame = std::array<Vec3, 3>;

/// Holds the point and the derivatives of a patch on a cell, in the coordinates of a frame.
SecondJet<Box3> jet_in_frame(const Patch& patch, const Square& cell, const Frame& frame);

class PatchCell {
 public:
  /// The patch must outlive the cell.
  PatchCell(const Patch& whole, const Square& square);

  [[nodiscard]] const Patch& whole() const { return *whole_; }
  [[nodiscard]] const Square& square() const { return square_; }
  [[nodiscard]] const Patch& part() const { return part_; }
  /// The control points, and a bound on their error and on that of their dot products.
  [[nodiscard]] std::span<const Vec3> points() const { return points_; }
  [[nodiscard]] double error() const { return error_; }
  [[nodiscard]] const Frame& frame() const { return frame_; }
  /// Holds the cell in the coordinates of its frame: an oriented bounding box.
  [[nodiscard]] const Box3& extent() const { return extent_; }
  [[nodiscard]] double diameter() const { return length(widths(extent_)); }
  /// How far the cell is from affine along an axis, as a length.
  [[nodiscard]] double bend(std::size_t axis) const { return bends_[axis]; }
  [[nodiscard]] double side_length(std::size_t axis) const { return lengths_[axis]; }

  /// Whether the convex hull of these points may come within `margin` of the cell.
  [[nodiscard]] bool may_meet(std::span<const Vec3> points, double margin) const;

  /// Bounds on the derivatives and on their cross product, in the cell's frame.
  struct Tangents {
    std::array<Box3, 2> first;
    Box3 normal;
  };
  const Tangents& tangents();

  /// The two parts of the cell, cut across `axis`.
  std::array<PatchCell*, 2> halves(std::size_t axis);
  /// The curve on which `axis` is fixed at its low or its high end, and its control points.
  const Patch& side(std::size_t axis, std::size_t end);
  [[nodiscard]] std::vector<Vec3> side_points(std::size_t axis, std::size_t end) const;

  /// Where the cell lies on its face. The search fills this in.
  std::optional<Side> trimming;

 private:
  void measure();

  const Patch* whole_;
  Square square_;
  Patch part_;
  std::vector<Vec3> points_;
  double error_;
  Frame frame_;
  Box3 extent_;
  Parameters bends_{};
  Parameters lengths_{};
  std::optional<Tangents> tangents_;
  std::array<std::unique_ptr<PatchCell>, 4> halves_;
  std::array<std::unique_ptr<const Patch>, 4> sides_;
};

using CellPair = std::array<PatchCell*, 2>;

}  // namespace rootbox::solver
