// Proves that a step of a continuation stays on one branch, by a parametric Krawczyk test
// (Kearfott and Xing, 1994) with Taylor models along the step.
#pragma once

#include "algebra/right_inverse.hpp"
#include "sketch/model/constraint_system.hpp"

namespace rootbox::solver {

/// The claim for a step from a to b: a continuous path leads from a to b, on which the inputs move
/// linearly, each independent equation's residual moves linearly from its value at a to that at b,
/// the Jacobian of those equations has full rank, and no watched size vanishes. An equation that
/// depends on the others at both a and b is left out.
///
/// The path is sought as a parabola from a to b, plus Y z. Here Y is a right inverse of the
/// Jacobian half way. The test shows that z -> z - F(parabola + Y z) + residuals contracts a box
/// into itself. Its fixed point is then continuous along the parabola, and it is zero at both ends.
///
/// Equations that only set an unknown, or the difference of two, hold all along the way. They are
/// eliminated exactly, by giving the unknowns that they tie the same row of Y.
class StepProver {
 public:
  /// `moving` holds the `unknowns` and all other variables of the rows. `sizes` are size rows.
  /// `tolerance` is the largest residual of a solution. The variables are sorted, and
  /// `moving` outlives this object.
  StepProver(const ConstraintSystem& system, std::span<const Index> equations,
             std::span<const Index> sizes, std::span<const Index> unknowns,
             std::span<const Index> moving, double tolerance);

  /// a and b have a value for each moving variable. After a success, the next step must begin at b.
  bool prove(std::span<const double> a, std::span<const double> b);

  /// Whether the system is too large, or the proofs so far have taken too long, for any more.
  [[nodiscard]] bool is_exhausted() const { return work_ > kMostWork; }

 private:
  // In rough nanoseconds. A user would rather have the solution without a proof than wait longer.
  static constexpr double kMostWork = 2e8;

  // An input of a row's formula: one moving variable, less another if there is one.
  struct Input {
    std::array<Index, 2> places{kNoGroup, kNoGroup};
    std::array<Index, 2> columns{kNoGroup, kNoGroup};  // Equal if no correction changes it.
    double speed = 0;                                  // Zero if it holds no unknown of the system.
    double bend = 0;  // How far the parabola's middle lies from the chord's.
    double bend_error = 0;
    double radius = 0;  // Bounds its part of Y z.
    // The row's derivative by it, as a straight line with an error that covers the tube.
    TaylorModel derivative{};

    [[nodiscard]] bool is_corrected() const { return columns[0] != columns[1]; }
  };
  void eliminate_differences(std::span<const Index> equations, std::span<const Index> unknowns);
  void add_inputs(Index row);
  Indices select_at(std::span<const double> x);
  bool encloses(const Indices& rows, std::span<const double> a, std::span<const double> b,
                double slack);
  void start_on_chord(std::span<const double> a, std::span<const double> b);
  TaylorModel evaluate(Index row, bool has_gradient);
  bool linearize(const Indices& rows, double slack);
  bool bend(const Indices& rows, double slack);
  bool widen_jacobian(const Indices& rows);
  Indices invert(const Indices& rows, double least_pivot);
  void bound_defect(const Indices& rows);
  bool choose_radii(const Indices& rows);
  bool contracts(const Indices& rows);
  std::span<Input> inputs_of(Index row) {
    return std::span(inputs_).subspan(starts_[row], starts_[row + 1] - starts_[row]);
  }
  // The input's row of Y.
  std::span<double> response_of(const Input& input) {
    const std::size_t count = weights_.size();
    return std::span(responses_)
        .subspan(static_cast<std::size_t>(&input - inputs_.data()) * count, count);
  }

  const ConstraintSystem& system_;
  std::span<const Index> moving_;
  double tolerance_;
  // The equations that are not eliminated, and then the sizes. A `row` is a position in this list.
  Indices rows_;
  Indices equations_;  // The positions of those equations.
  Indices columns_;  // Of each moving variable: its row of Y, or kNoGroup if it gets no correction.
  std::size_t column_count_ = 0;
  std::vector<Input> inputs_;
  Indices starts_;  // Of each row in `inputs_`.
                    // The equations that a proof covers, as selected at the start of the next step.
  std::optional<Indices> selection_;
  double work_ = 0;

  // The rest belongs to one test, and is indexed by the rows that it covers.
  std::span<const double> from_;
  std::span<const double> to_;
  std::vector<TaylorModel> arguments_;
  RowScratch<TaylorModel> scratch_;
  std::vector<double> weights_;     // The inverse of each gradient's norm.
  std::vector<double> residuals_;   // Bounds on how far the parabola is from the path's residuals.
  std::vector<double> curvatures_;  // Of the residuals along the chord.
  RightInverse inverse_;
  std::vector<double> responses_;
  std::vector<double> defect_;  // Bounds |I - J Y| but for the errors of J, row by row.
  std::vector<double> bound_;   // Likewise, with them.
  std::vector<double> box_;     // The radii of z.
};

}  // namespace rootbox::solver
