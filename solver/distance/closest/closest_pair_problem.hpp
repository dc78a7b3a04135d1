// The closest points of two patches, as a problem for the search.
#pragma once

#include <bitset>
#include <optional>

#include "distance/bounds/cell_shape.hpp"
#include "distance/bounds/local_model.hpp"
#include "distance/bounds/separation.hpp"
#include "distance/closest/incumbent.hpp"

namespace rootbox::solver {

struct PairCell {
  std::array<Square, 2> squares;
  double lower = 0;
  /// The rims of the patches that are still this cell's to search: two for each side of each
  /// square.
  std::bitset<8> boundaries = 0xFF;
  /// No pair within the cell is stationary, so only its rims are left.
  bool is_boundary_only = false;
  std::array<Side, 2> sides{Side::boundary, Side::boundary};
  /// The parent's closest pair.
  std::optional<std::array<Parameters, 2>> start{};
};

/// Every local minimum of the distance that lies within reach and within the trimming, the patches'
/// rims included, ends in a hollow. Minima on the trimming are left to the search of the edges.
class ClosestPairProblem {
 public:
  /// `pair` has been reset to the two sites. It gives up after `limit` cells.
  ClosestPairProblem(Chain& pair, Incumbent& incumbent, std::size_t limit);

  /// Also bounds each cell by the patches' own gauges, which pays near a continuum.
  void use_level_distances();

  bool contract(PairCell& cell);
  bool certify(PairCell& cell);
  bool settle(PairCell& cell);
  std::optional<PairCell> split(PairCell& cell);
  [[nodiscard]] bool gives_up() const { return limit_ == 0; }

 private:
  bool is_on_faces(PairCell& cell) const;
  bool may_be_stationary();
  [[nodiscard]] std::optional<std::size_t> next_boundary(const PairCell& cell) const;
  void find_witness(const PairCell& cell);
  [[nodiscard]] bool is_on_faces(const Sample& sample) const;
  [[nodiscard]] bool is_closed(const PairCell& cell) const;
  [[nodiscard]] bool is_affine() const;
  [[nodiscard]] bool is_on_trimmed_patch_boundary() const;
  [[nodiscard]] LocalMinimum minimum_at(const Sample& sample) const;
  void record_isolated(const PairCell& cell);
  void record_level(const PairCell& cell);
  void probe_continuum();
  void bound_by_separation(PairCell& cell, const ScaledHessian& hessian);
  [[nodiscard]] Axis axis_to_split(const PairCell& cell) const;

  Chain& pair_;
  Incumbent& incumbent_;
  std::size_t limit_;
  std::array<std::optional<RadialDistance>, 2> level_distances_;
  // The last other one that closed a gap. It usually fits the next cell too.
  std::optional<RadialDistance> radial_;

  // Of the current cell:
  Derivatives<Interval> bounds_;
  std::optional<LocalModel> model_;
  Sample witness_;
  bool is_witnessed_ = false;
  bool is_singular_ = false;
  bool follows_level_sets_ = false;
  Separation separation_;
  std::array<std::array<SideShape, 2>, 2> shapes_;
};

}  // namespace rootbox::solver
