// A curve or surface given by a user's formulas, as Bézier pieces with error bounds. The conversion
// happens once, in the constructor.
#pragma once

#include <memory>
#include <vector>

#include "geometry/placement.hpp"

namespace rootbox::solver {
struct Formulas;
}

namespace rootbox::adapters {

class Formula {
 public:
  /// Throws Error where the formulas describe no curve or surface.
  Formula(const solver::Formulas& formulas, const Ranges& ranges);

  [[nodiscard]] Formula placed(const Placement& place) const;
  [[nodiscard]] Box3 bounds(const Ranges& ranges) const;
  [[nodiscard]] std::vector<Piece> pieces(const Ranges& ranges) const;

  /// The user's own formulas, and where they are placed.
  [[nodiscard]] const solver::Formulas& formulas() const { return *formulas_; }
  [[nodiscard]] const Placement& placement() const { return place_; }

 private:
  std::shared_ptr<const solver::Formulas> formulas_;
  Placement place_;

  std::shared_ptr<const std::vector<Piece>> pieces_;
};

}  // namespace rootbox::adapters
