// What every certificate of the general problem starts from: a point, and a preconditioner Y.
// Each proves things of G = Y F. With as many equations as unknowns, a proof shows Y regular, so
// that G has F's roots. With more equations, F's roots are among G's.
#pragma once

#include <vector>

#include "algebra/matrix.hpp"
#include "tape/evaluator.hpp"

namespace rootbox::solver {

/// The equations of a whole system, seen through a preconditioner.
class Preconditioner {
 public:
  using Rows = std::vector<std::vector<double>>;

  explicit Preconditioner(Tape equations);

  [[nodiscard]] const Tape& tape() const { return tape_; }
  [[nodiscard]] const Matrix& inverse() const { return inverse_; }

  /// Takes for Y the inverse of the middle of the Jacobian on the box. False if there is none.
  bool aim(const Box& box);
  /// Newton's method from x, which leaves Y aimed at the result. False: it found no root.
  bool polish(Point& x, const Box& region);

  bool is_smooth(const Box& box) { return evaluator_.evaluate(box) && evaluator_.is_smooth(); }
  /// Sets `values` to hold G at the point. False if F is not smooth there.
  bool residual(const Point& x, Box& values);
  /// The same for component i of G alone.
  bool residual(const Point& x, std::size_t i, Interval& value);
  /// Sets `deviation` to bound |I - G'| all over the box. False if F is not smooth there.
  bool deviation(const Box& box, Rows& deviation);

 private:
  bool differentiate(const Box& box);
  void apply_to_values(Box& values) const;

  Tape tape_;
  Evaluator evaluator_;
  Box differentiated_;  // The box of the next two.
  SparseLines<double> middles_;
  SparseLines<double> radii_;
  Matrix inverse_;
  Box point_;
};

}  // namespace rootbox::solver
