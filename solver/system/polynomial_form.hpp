// A system with splines, sines and cosines as polynomials on one cell of its unknowns.
//
// On a cell that no knot cuts, a spline is one polynomial. On less than a half turn, a sine and a
// cosine are rational in the tangent of half the angle. The denominators are then cleared.
#pragma once

#include <vector>

#include "expression/statement.hpp"

namespace rootbox::solver {

bool is_sine_or_cosine(const Graph::Node& node);

/// Whether each argument of a spline is an unknown or a constant, as the cells need.
bool has_plain_parameters(const Statement& statement);

class PolynomialForm {
 public:
  /// The statement must outlive this object, and have plain parameters.
  explicit PolynomialForm(const Statement& statement);

  /// The ends of the cells of an unknown, rising.
  [[nodiscard]] const std::vector<double>& cuts(std::size_t unknown) const {
    return cuts_[unknown];
  }

  /// The system on a part of a cell, in unknowns of its own and without the conditions on domains.
  /// It has all of the cell's solutions, and perhaps more.
  [[nodiscard]] Statement on(const Box& cell, const Box& part) const;
  /// Encloses the original unknowns for a box of that system's.
  [[nodiscard]] Box original(const Box& cell, Box box) const;

 private:
  enum class Change : std::uint8_t { none, affine, half_angle };
  class Writer;

  const Statement& statement_;
  Indices nodes_;
  std::vector<Change> changes_;
  std::vector<std::vector<double>> cuts_;
};

}  // namespace rootbox::solver
