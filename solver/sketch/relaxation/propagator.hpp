// What follows from a polar relaxation and some decisions: a set of directions for each vector,
// which the angles propagate, and linear constraints. A vector whose direction is known gives
// linear equations, and one that lies in a sector gives linear inequalities.
#pragma once

#include "sketch/relaxation/arc_set.hpp"
#include "sketch/relaxation/incremental_simplex.hpp"
#include "sketch/relaxation/polar_relaxation.hpp"

namespace rootbox::solver {

class Propagator {
 public:
  /// What is known of a vector. The directions say nothing about a vector that is zero.
  struct Domain {
    ArcSet directions;
    Index reason = Reasons::kNone;
    double least_length = 0;
    Index length_reason = Reasons::kNone;
    bool is_used = false;
    bool has_axis = false;  ///< The equation of its line is stated.
    bool is_tied = false;   ///< It is stated to be a multiple of another vector, turned.
    bool has_cuts = false;  ///< The constraints of its present sector are stated.
    Index first_cut = 0;
    Index cut_count = 0;
  };
  struct State {
    std::vector<Domain> domains;
    /// By case: why it holds, or nothing if it is not known to.
    std::vector<std::optional<Index>> cases;
    std::vector<Entry<double>> chiralities;  ///< Those that are decided.
    Indices chirality_reasons;
    bool has_new_equations = false;  ///< Since directions were last inferred from them.
  };
  struct Checkpoint {
    State state;
    IncrementalSimplex::Checkpoint simplex;
    std::size_t reasons = 0;
  };

  /// A refutation must hold even if lengths may be off by `tolerance`, and angles by `slack`
  /// degrees.
  Propagator(const PolarRelaxation& model, Reasons& reasons, double tolerance, double slack);

  /// Decisions. `reason` stands for the decision itself.
  void decide_chirality(Index variable, double sign, Index reason);
  void decide_directions(Index vector, Interval arc, Index reason);

  /// Draws the consequences. Returns the premises of a contradiction if there is one. Otherwise
  /// `point` satisfies the linear constraints.
  std::optional<Indices> refute();
  /// Looks for vectors whose direction the linear equations fix, and for pairs of vectors whose
  /// angle and ratio of lengths are both fixed. Returns whether it found anything new.
  bool infer();
  /// No checkpoint before this will be restored. That makes the linear constraints cheaper.
  void freeze() { simplex_.freeze(); }

  [[nodiscard]] const State& state() const { return state_; }
  [[nodiscard]] const Point& point() const { return point_; }
  /// A vector's length, and its angle in degrees, at `point`.
  [[nodiscard]] std::array<double, 2> polar_of(Index vector) const { return polars_[vector]; }
  /// How far a vector at `point` is from its length and its directions.
  [[nodiscard]] double violation_of(Index vector) const;
  /// A smaller violation is the error of the linear constraints.
  [[nodiscard]] double accuracy() const { return 4 * simplex_.accuracy(); }

  [[nodiscard]] Checkpoint checkpoint() const;
  void restore(const Checkpoint& checkpoint);

 private:
  void state_cases();
  void state_case(const PolarRelaxation::Case& stated, Index reason);
  void narrow(Index vector, const ArcSet& directions, Index reason);
  std::optional<Index> reason_to_follow(Index vector, Index c, Index k);
  void propagate_mirror(const PolarRelaxation::Mirror& mirror);
  void propagate_angles();
  void state_axes();
  void state_sector(Index vector);
  bool state_tangent(Index vector);
  bool infer_length(Index vector);
  bool infer_direction(Index vector);
  // A vector of a set in which the angles are fixed, and its angle from the first.
  struct Relative {
    Index vector = 0;
    Interval degrees;
    Index reason = Reasons::kNone;
  };
  std::vector<Relative> relatives_of(Index vector, std::vector<bool>& is_seen);
  bool tie(const Relative& a, const Relative& b);
  bool infer_ties();
  void read_point();
  [[nodiscard]] AffineForm along(Index vector, Interval degrees) const;

  const PolarRelaxation& model_;
  Reasons& reasons_;
  double slack_;
  IncrementalSimplex simplex_;
  State state_;
  // For each vector, the case and the position of each angle that it has.
  std::vector<std::vector<std::array<Index, 2>>> angles_of_;
  Indices changed_;  // Vectors whose directions are yet to be propagated.
  std::optional<Index> contradiction_;
  Point point_;
  std::vector<std::array<double, 2>> polars_;
};

}  // namespace rootbox::solver
