// Restates rows of a constraint system in polar coordinates. Nearly every constraint on points,
// lines and circles is linear in coordinates, in lengths or in angles. All that is left is that
// each vector has its length and its angle.
//
// The model is a relaxation: each solution of the rows in the search space solves it. A row that
// does not fit, such as a point on an ellipse, is left out.
#pragma once

#include "algebra/affine_form.hpp"
#include "sketch/enumeration/block_system.hpp"
#include "sketch/relaxation/reasons.hpp"

namespace rootbox::solver {

struct PolarRelaxation {
  struct Vector {
    std::array<AffineForm, 2> coordinates;
    std::optional<Index> length{};  ///< Its unknown, if a constraint uses it.
  };
  /// The angle from one vector to another equals `degrees` modulo `period`. The first is not zero.
  struct Angle {
    Index from = 0;
    Index to = 0;
    Interval degrees;
    double period = 0;
    /// If false, the second may be zero, and then tells nothing about the first.
    bool is_mutual = true;
  };
  /// What one row says, for one value of each of its open chiralities.
  struct Case {
    Index row = 0;     ///< kNoGroup if it follows from several.
    Index reason = 0;  ///< The row, and the coincidences that were substituted into it.
    std::vector<Entry<double>> chiralities{};
    std::vector<AffineForm> equations{};
    std::vector<AffineForm> inequalities{};  ///< Not negative.
    std::vector<Angle> angles{};
    std::vector<Entry<double>> least_lengths{};  ///< By vector.
    Indices vectors{};                           ///< All that it uses.
  };

  /// Two vectors are mirror images in a line along a third, which is not zero: the sum of their
  /// angles and `degrees` is twice the third's angle.
  struct Mirror {
    std::array<Index, 2> images{};
    Index axis = 0;
    double degrees = 0;
    Index reason = 0;
  };

  /// The unknowns: those of the system, with coincident points merged, then lengths and others.
  Box box;
  Point drawing;
  Indices unknown_of;  ///< By variable of the system, or kNoGroup.
  std::vector<Vector> vectors;
  std::vector<Case> cases;
  std::vector<Mirror> mirrors;
  /// The rows are invariant under rigid motions, so one vector's angle may be chosen. The box
  /// allows for that.
  bool may_rotate = false;
};

/// The premises of `reasons` begin with the system's rows.
PolarRelaxation relax(const ConstraintSystem& system, std::span<const Index> rows,
                      const Point& drawing, const SearchSpace& space, Reasons& reasons);

}  // namespace rootbox::solver
