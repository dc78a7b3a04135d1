// The stationary places of one chain, as a problem for the search.
#pragma once

#include <optional>

#include "distance/bounds/cell_shape.hpp"
#include "distance/bounds/descent.hpp"
#include "distance/bounds/local_model.hpp"
#include "distance/stationary/stationary_points.hpp"

namespace rootbox::solver {

struct ChainCell {
  std::array<Square, kMostSites> squares;
  std::array<bool, kMostSites> is_inside{};  ///< Of the trimming.
};

inline bool is_same_length(double a, double b, double tolerance) {
  return std::abs(a - b) <= tolerance + 1e-9 * a;
}

/// Each zero of the gradient ends in a station: alone in a cell where the Hessian is regular, on
/// the one sheet of a family, or in a cell too small to split.
class StationaryPointProblem {
 public:
  /// `chain` has been reset to the facets' sites. It gives up after `limit` cells.
  StationaryPointProblem(Objective objective, Chain& chain,
                         std::span<const OrientedPatch* const> facets, double tolerance,
                         std::size_t limit, StationaryPoints& found);

  bool contract(ChainCell& cell);
  bool certify(const ChainCell& cell);
  bool settle(const ChainCell& cell);
  std::optional<ChainCell> split(ChainCell& cell);
  [[nodiscard]] bool gives_up() const;

 private:
  [[nodiscard]] bool is_answer(const Sample& sample) const;
  [[nodiscard]] bool slides_along(const ScaledHessian& hessian, std::size_t k) const;
  bool is_in_family(bool is_at_pole);
  [[nodiscard]] StationaryPoint stationary_point_of_cells() const;
  [[nodiscard]] Curvature curvature(double least) const;

  Objective objective_;
  Chain& chain_;
  std::span<const OrientedPatch* const> facets_;
  double tolerance_;
  StationaryPoints& found_;
  std::size_t limit_;

  // Of the current cell:
  Derivatives<Interval> bounds_;
  std::optional<LocalModel> model_;
  Sample sample_;
  bool has_shrunk_ = false;
  SmallVector<SideShape> shapes_;
};

}  // namespace rootbox::solver
