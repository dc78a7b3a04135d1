// The stationary places of one chain, as a problem for the search.
#pragma once

#include <optional>

#include "distance/bounds/cell_shape.hpp"
#include "distance/bounds/descent.hpp"
#include "distance/bounds/local_model.hpp"
#include "distance/stationary/stationary_points.hpp"

namespace rootbox::solver {

struct StationCell {
  std::array<Square, kMostSites> squares;
  std::array<bool, kMostSites> is_inside{};  ///< Of the trimming.
};

inline bool is_same_length(double a, double b, double tolerance) {
  return std::abs(a - b) <= tolerance + 1e-9 * a;
}

/// Each zero of the gradient ends in a station: alone in a cell where the Hessian is regular, on
/// the one sheet of a family, or in a cell too small to split.
class StationProblem {
 public:
  /// `chain` has been reset to the facets' sites. It gives up after `patience` cells.
  StationProblem(Quest quest, Chain& chain, std::span<const Facet* const> facets, double tolerance,
                 std::size_t patience, Stations& found);

  bool contract(StationCell& cell);
  bool certify(const StationCell& cell);
  bool settle(const StationCell& cell);
  std::optional<StationCell> split(StationCell& cell);
  [[nodiscard]] bool gives_up() const;

 private:
  [[nodiscard]] bool is_answer(const Sample& sample) const;
  [[nodiscard]] bool slides_along(const Stiffness& stiffness, std::size_t k) const;
  bool is_in_family(bool is_at_pole);
  [[nodiscard]] Station station_of_cells() const;
  [[nodiscard]] Curvature curvature(double least) const;

  Quest quest_;
  Chain& chain_;
  std::span<const Facet* const> facets_;
  double tolerance_;
  Stations& found_;
  std::size_t patience_;

  // Of the current cell:
  Derivatives<Interval> bounds_;
  std::optional<LocalModel> model_;
  Sample sample_;
  bool has_shrunk_ = false;
  SmallVector<SideShape> shapes_;
};

}  // namespace rootbox::solver
