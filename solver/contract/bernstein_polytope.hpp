// The Bernstein polytope of Michelucci and Fünfzig: one column for each nonlinear term, tied to the
// unknowns by linear inequalities, so that equations and inequalities are rows.
//
// A column holds its term's remainder, scaled to [-1, 1]. That is the paper's first scaling, and it
// keeps the program well conditioned on boxes of any size. For a square, the column's own bounds
// are the inequality B1 >= 0 and the tightening cut B1 <= 1/2.
#pragma once

#include <span>
#include <vector>

#include "limits/budget.hpp"
#include "lp/polytope.hpp"
#include "tape/linear_bounds.hpp"

namespace rootbox::solver {

class BernsteinPolytope {
 public:
  /// `tape` must outlive it.
  explicit BernsteinPolytope(const Tape& tape);

  /// Starts a polytope that will hold every point at which the steps lie in `values`. Its first
  /// columns are the tape's unknowns.
  void start(std::span<const Interval> values);
  /// The tape's rows.
  void add_constraints();
  /// The Bernstein inequalities of products and powers, and convex polygons round other functions.
  void add_cuts();

  [[nodiscard]] Polytope& polytope() { return polytope_; }
  /// Holds a row's value all over the polytope.
  Interval range_of(const Tape::Row& row);
  /// Shrinks the tape's own unknowns to the polytope. False: it is empty.
  bool shrink(Box& box, Budget& budget);

 private:
  // Nonlinear steps whose cuts go together: a product, a function, or the powers of one base.
  struct Group {
    std::vector<Index> steps;
    std::vector<Index> below;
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
