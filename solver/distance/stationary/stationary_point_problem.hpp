// The stationary points of one chain's measure, as a problem for the branch-and-prune search.
#pragma once

#include <optional>

#include "distance/bounds/cell_shape.hpp"
#include "distance/bounds/descent.hpp"
#include "distance/bounds/local_model.hpp"
#include "distance/stationary/stationary_points.hpp"

namespace rootbox::solver {

struct ChainCell {
  std::array<Square, kMostNodes> squares;
  std::array<bool, kMostNodes> is_inside{};  ///< Whether each square is within its trimming.
};

inline bool is_same_length(double a, double b, double tolerance) {
  constexpr double kRelativeError = 1e-9;  // Lets long chains differ by their rounding errors.
  return std::abs(a - b) <= tolerance + kRelativeError * a;
}

/// Each zero of the gradient ends in a StationaryPoint: isolated in a cell where the Hessian is
/// regular, on the one sheet of a family, or in a cell too small to split.
class StationaryPointProblem {
 public:
  /// `chain` has been reset to `patches`. The search gives up after `cell_limit` cells.
  StationaryPointProblem(Objective objective, Chain& chain,
                         std::span<const OrientedPatch* const> patches, double tolerance,
                         std::size_t cell_limit, StationaryPoints& found);

  bool contract(ChainCell& cell);
  bool certify(const ChainCell& cell);
  bool settle(const ChainCell& cell);
  std::optional<ChainCell> split(ChainCell& cell);
  [[nodiscard]] bool gives_up() const;

 private:
  /// What the sides of a cell allow.
  struct Survey {
    enum class Shape : std::uint8_t {
      bent,
      flat,       ///< Flat enough to hold at most one connected part of a family.
      polar_cap,  ///< Flat, small, and at a pole of a patch.
    };
    Shape shape;
    bool is_tiny;  ///< No side is worth splitting.
  };

  [[nodiscard]] bool has_shrunk(const ChainCell& cell) const;
  [[nodiscard]] bool is_answer(const Sample& sample) const;
  [[nodiscard]] bool slides_along(const ScaledHessian& hessian, std::size_t k) const;
  Survey measure_sides();
  bool record_family(Survey::Shape shape);
  void record_unresolved();
  [[nodiscard]] StationaryPoint stationary_point_of_cells(StationaryPoint::Kind kind) const;
  [[nodiscard]] Curvature curvature(double least) const;

  Objective objective_;
  Chain& chain_;
  std::span<const OrientedPatch* const> patches_;
  double tolerance_;
  StationaryPoints& found_;
  std::size_t cells_left_;

  // Of the current cell:
  Derivatives<Interval> bounds_;
  std::optional<LocalModel> model_;
  Sample sample_;
  SmallVector<SideShape> shapes_;
};

}  // namespace rootbox::solver
