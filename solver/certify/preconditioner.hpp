// The preconditioned system G = Y F on which every certificate works. Y is an approximate inverse
// of the midpoint Jacobian (Neumaier, "Interval Methods for Systems of Equations", 1990). With as
// many equations as unknowns, a proof shows Y regular, so that G and F have the same roots. With
// more equations, F's roots are among G's.
#pragma once

#include <vector>

#include "algebra/matrix.hpp"
#include "tape/evaluator.hpp"

namespace rootbox::solver {

/// Sets the columns of the Jacobian's midpoint and radius from its rows. `middles` must have one
/// column for each of the tape's own unknowns. False if a slope is unbounded.
bool split_jacobian(const SparseLines<Interval>& gradients, SparseLines<double>& middles,
                    SparseLines<double>& radii);

/// Holds the equations F and the matrix Y, and encloses G and its Jacobian.
class Preconditioner {
 public:
  using Rows = std::vector<std::vector<double>>;

  explicit Preconditioner(Tape equations);

  [[nodiscard]] const Tape& tape() const { return tape_; }
  [[nodiscard]] const Matrix& inverse() const { return inverse_; }

  /// Sets Y to the inverse of the midpoint Jacobian on the box. False if there is no such inverse.
  bool invert_jacobian(const Box& box);
  /// Newton's method from x, which leaves Y computed at the result. False: no root was found.
  bool polish(Point& x, const Box& region);

  bool is_smooth(const Box& box) { return evaluator_.evaluate(box) && evaluator_.is_smooth(); }
  /// Sets `values` to enclose G(x). False if F is not smooth at x.
  bool residual(const Point& x, Box& values);
  /// The same for G on a box.
  bool enclose(const Box& box, Box& values);
  /// Sets `value` to enclose component i of G(x). False if F is not smooth at x.
  bool residual(const Point& x, std::size_t i, Interval& value);
  /// Sets `deviation` to bound |I - G'| all over the box. False if F is not smooth there.
  bool deviation(const Box& box, Rows& deviation);

 private:
  bool differentiate(const Box& box);
  void apply_to_values(Box& values) const;

  Tape tape_;
  Evaluator evaluator_;
  Box differentiated_;  // The box on which `middles_` and `radii_` enclose the Jacobian.
  SparseLines<double> middles_;
  SparseLines<double> radii_;
  Matrix inverse_;
  Box point_;
};

}  // namespace rootbox::solver
