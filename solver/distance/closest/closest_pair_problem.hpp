// The closest points of two patches, as a problem for the branch-and-prune search. The steps are
// those of "Distances" in docs/design.md.
#pragma once

#include <bitset>
#include <cstdint>
#include <optional>

#include "distance/bounds/cell_shape.hpp"
#include "distance/bounds/local_model.hpp"
#include "distance/bounds/separation.hpp"
#include "distance/closest/incumbent.hpp"
#include "distance/closest/witness.hpp"

namespace rootbox::solver {

/// A cell of each of the two patches.
struct PairCell {
  /// Where in the cell a local minimum may still lie.
  enum class Scope : std::uint8_t {
    whole,
    boundaries,  ///< No pair in the cell is stationary, which leaves the patches' boundaries.
  };

  std::array<Square, 2> squares;
  double lower = 0;  ///< No pair in the cell is closer.
  /// The boundaries of the patches that this cell has yet to search. Bit 4 i + 2 j + k stands for
  /// the boundary of patch i on which parameter j equals k.
  std::bitset<8> boundaries = 0xFF;
  Scope scope = Scope::whole;
  /// Where each square lies with respect to its patch's trimming.
  std::array<Side, 2> sides{Side::boundary, Side::boundary};
  /// The parent cell's witness, from which the descent may start.
  std::optional<std::array<Parameters, 2>> start{};
};

/// Adds to the incumbent every local minimum of the distance that lies within reach and within the
/// trimming, the patches' boundaries included. Minima on the trimming curves are left to the search
/// of the edges.
class ClosestPairProblem {
 public:
  /// `pair` has been reset to the two patches. The search gives up after `cell_limit` cells.
  ClosestPairProblem(Chain& pair, Incumbent& incumbent, std::size_t cell_limit);

  /// Also bounds each cell by the radial distances that are constant on either patch. The extra
  /// work pays near a continuum.
  void use_level_distances();

  /// Bounds the cell by a separating plane, and tests whether the gradient can vanish.
  bool contract(PairCell& cell);
  /// Descends to a witness. If the distance is convex on the cell, the witness is the minimum.
  bool certify(PairCell& cell);
  /// Bounds the cell by radial distances, and records the cell if splitting would tell no more.
  bool settle(PairCell& cell);
  std::optional<PairCell> split(PairCell& cell);
  [[nodiscard]] bool gives_up() const { return cells_left_ == 0; }

 private:
  enum class Convexity : std::uint8_t {
    unproved,
    affine,  ///< Both patches are affine, so the distance is convex, but maybe not strictly.
    strict,  ///< The Hessian is proved positive definite.
  };
  enum class Hessian : std::uint8_t { regular, singular };

  /// The separating function that changes least over a cell.
  struct BestSeparation : Separation {
    enum class Function : std::uint8_t { height, radial_distance };
    Function function = Function::height;
  };

  /// What decides whether a cell is split, and along which axis.
  struct Survey {
    Hessian hessian;  ///< At the witness.
    BestSeparation separation;
    std::array<std::array<SideShape, 2>, 2> shapes;
  };

  bool may_lie_on_faces(PairCell& cell) const;
  bool may_be_stationary();
  void find_witness(const PairCell& cell);
  Convexity bound_by_convexity(PairCell& cell) const;
  BestSeparation bound_by_separation(PairCell& cell, const ScaledHessian& hessian);
  [[nodiscard]] bool is_gap_closed(const PairCell& cell) const;
  [[nodiscard]] bool is_resolved(const PairCell& cell, const Survey& survey) const;
  [[nodiscard]] Axis axis_to_split(const PairCell& cell, const Survey& survey) const;
  [[nodiscard]] bool is_on_trimmed_patch_boundary() const;
  void record_convex(const PairCell& cell, Convexity convexity);
  void record_level(const PairCell& cell);

  Chain& pair_;
  Incumbent& incumbent_;
  std::size_t cells_left_;
  std::array<std::optional<RadialDistance>, 2> level_distances_;
  // The last radial distance from a witness that was a cell's best separating function. The same
  // one usually fits the next cell too.
  std::optional<RadialDistance> radial_;

  // Of the current cell:
  Derivatives<Interval> bounds_;
  std::optional<LocalModel> model_;
  Witness witness_;
  Axis split_axis_{};
};

}  // namespace rootbox::solver
