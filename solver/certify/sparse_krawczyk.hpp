// Krawczyk's test (certify/krawczyk.hpp) for a large sparse square system, with no dense matrix.
// Y is the inverse of the product of the Jacobian's sparse factors, and |Y| is only ever applied to
// a vector, through SparseLu::bound_solution. On a banded system a proof takes linear time.
#pragma once

#include <optional>

#include "algebra/sparse_lu.hpp"
#include "tape/evaluator.hpp"

namespace rootbox::solver {

class SparseKrawczyk {
 public:
  /// `equations` must outlive this object.
  explicit SparseKrawczyk(const Tape& equations);

  /// Whether the system is sparse, and its factors bound the inverse tightly on this box.
  bool applies(const Box& box);
  /// After `applies`: whether a proof on that box is worth trying. This proves nothing.
  [[nodiscard]] bool is_promising() const;
  /// Newton's method from x. False: no root was found.
  bool polish(Point& x, const Box& region);
  /// After `polish`: sets `values` to enclose Y F(x). False if F is not smooth at x.
  bool residual(const Point& x, Box& values);
  /// After `applies`: bounds the distance from `centre`, which lies in that box, to its roots.
  std::optional<Point> radius_round(const Box& centre);
  /// As Certificate::prove.
  std::optional<Box> prove(const Point& x, const Box& region);

 private:
  // Encloses the Jacobian on the box, and factors its midpoint. False if F is not smooth there.
  bool factor(const Box& box);
  // Bounds |F| on the box.
  bool bound_values(const Box& box, Point& sizes);
  // Bounds |Y| sizes + |I - Y F'| r on the box last factored.
  [[nodiscard]] Point image(Point sizes, const Point& r) const;
  // A vector r that exceeds its image.
  [[nodiscard]] std::optional<Point> radius(const Point& sizes) const;

  const Tape& tape_;
  Evaluator evaluator_;
  SparseLines<double> middles_;  // By column.
  SparseLines<double> radii_;
  SparseLu factors_;
};

}  // namespace rootbox::solver
