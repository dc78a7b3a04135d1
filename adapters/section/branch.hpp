// A whole curve of the section of two faces, before the trimming cuts it: a conic, or a spline.
#pragma once

#include <optional>
#include <vector>

#include "geometry/parametric_geometry.hpp"
#include "section/fit.hpp"
#include "section/primitive_section.hpp"

namespace rootbox::adapters {

class Branch {
 public:
  /// An open conic is cut a little outside the region, unless that is endless.
  Branch(const solver::SectionConic& conic, const solver::Region& region, bool is_endless);
  Branch(const solver::FittedBranch& fitted, bool is_transversal);
  /// A part of an edge that lies on the other face within this tolerance.
  Branch(const ParametricGeometry& edge, Interval range, double tolerance);

  /// Null for a spline.
  [[nodiscard]] const solver::SectionConic* conic() const { return conic_ ? &*conic_ : nullptr; }
  [[nodiscard]] Interval range() const { return range_; }
  /// The parameter of a closed branch may go on past the end of its range.
  [[nodiscard]] bool is_closed() const { return is_closed_; }
  /// Whether the surfaces are proved to cross here.
  [[nodiscard]] bool is_transversal() const { return is_transversal_; }
  [[nodiscard]] bool is_border() const { return is_border_; }
  /// The true curve is within this distance.
  [[nodiscard]] double deviation() const { return deviation_; }

  [[nodiscard]] Vec3 point(double t) const;
  /// The parameter of the nearest point, if that is within `reach`.
  [[nodiscard]] std::optional<double> nearest(const Vec3& target, double reach) const;
  [[nodiscard]] double length_of(Interval part) const;
  /// The length of two chords: quick, and close to the length of a short part.
  [[nodiscard]] double chords_of(Interval part) const;
  [[nodiscard]] Box3 bounds(Interval part) const;
  /// A spline's pieces on this part, with linear spans.
  [[nodiscard]] std::vector<Piece> pieces_on(Interval part) const;

 private:
  [[nodiscard]] double nearest_on_conic(const Vec3& target) const;

  std::optional<solver::SectionConic> conic_;
  std::vector<Piece> pieces_;
  Box3 box_ = solver::kEmptyBox;  // Of the pieces.
  Interval range_;
  double deviation_ = 0;
  bool is_closed_ = false;
  bool is_transversal_ = false;
  bool is_border_ = false;
};

/// A polynomial curve as a piece over this range.
Piece piece_of(std::span<const Vec3> points, Interval range);

}  // namespace rootbox::adapters
