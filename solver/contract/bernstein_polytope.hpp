// The Bernstein polytope (Michelucci and Fünfzig, "Linear Programming for Bernstein Based
// Solvers"): a linear relaxation of a system. Each nonlinear term gets a column, tied to the
// unknowns by linear inequalities (cuts), so that every constraint becomes a linear row.
//
// A column holds its term's remainder (the term less its linear part), scaled to [-1, 1]. This is
// the paper's first scaling, which keeps the program well conditioned on boxes of any size. With
// B0, B1, B2 the quadratic Bernstein basis, the bounds of a square's column are the inequality B1
// >= 0 and the tightening cut B1 <= 1/2.
#pragma once

#include <span>
#include <vector>

#include "limits/budget.hpp"
#include "lp/linear_program.hpp"
#include "tape/linear_bounds.hpp"

namespace rootbox::solver {

class BernsteinPolytope {
 public:
  /// `tape` must outlive this object.
  explicit BernsteinPolytope(const Tape& tape);

  /// Starts a polytope that will hold every point at which the steps lie in `values`. Its first
  /// columns are the tape's unknowns.
  void start(std::span<const Interval> values);
  /// Adds a row for each of the tape's constraints.
  void add_constraints();
  /// Adds the Bernstein inequalities of products and powers, and convex polygons round the graphs
  /// of other functions.
  void add_cuts();

  [[nodiscard]] Polytope& polytope() { return polytope_; }
  /// Encloses a row's value over the polytope.
  Interval range_of(const Tape::Row& row);
  /// Shrinks the tape's own unknowns towards the polytope's hull. False: the polytope is empty.
  bool shrink(Box& box, LpEngine engine, Budget& budget);

 private:
  // Nonlinear steps whose cuts go together: a product, a function, or the powers of one base.
  struct Group {
    std::vector<Index> steps;
    std::vector<Index> below;  // `steps` and all the steps that they depend on.
  };

  void add(std::span<const Entry<Interval>> sum, std::span<const Index> below, Interval range);
  void add_product_cuts(const Group& group);
  void add_polygon(const Group& group);
  void add_power_cuts(const Group& group);
  void renumber_form();

  const Tape& tape_;
  LinearBounds bounds_;
  std::vector<Index> columns_;  // By step.
  std::size_t column_count_ = 0;
  std::vector<Group> terms_;
  std::vector<Group> powers_;  // Each lists x, x^2, ... up to at least the cube.
  std::span<const Interval> values_;
  LinearForm form_;
  Polytope polytope_;
};

}  // namespace rootbox::solver
