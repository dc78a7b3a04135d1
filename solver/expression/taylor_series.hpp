// Taylor series of formulas, in one or two variables, with intervals as coefficients.
#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <span>
#include <vector>

#include "expression/graph.hpp"

namespace rootbox::solver {

/// The terms x^i y^j with i + j <= order. If the point of expansion is a box, each coefficient
/// encloses its values at all points of that box.
class TaylorSeries {
 public:
  TaylorSeries(std::size_t order, bool has_y, Interval constant = 0);

  [[nodiscard]] std::size_t order() const { return order_; }
  [[nodiscard]] bool has_y() const { return has_y_; }
  Interval& operator()(std::size_t i, std::size_t j) { return terms_[j * (order_ + 1) + i]; }
  Interval operator()(std::size_t i, std::size_t j) const { return terms_[j * (order_ + 1) + i]; }

  /// Calls `visit(i, j)` for each term up to this order.
  template <class Visit>
  void for_each_term(std::size_t order, Visit visit) const {
    for (std::size_t j = 0; j <= (has_y_ ? order : 0); ++j) {
      for (std::size_t i = 0; i + j <= order; ++i) visit(i, j);
    }
  }

 private:
  std::size_t order_;
  bool has_y_;
  std::vector<Interval> terms_;
};

/// A vector function: the nodes of its unknowns and of its results, in a graph of its own.
struct Formulas {
  std::shared_ptr<Graph> graph = std::make_shared<Graph>();
  std::vector<Index> unknowns;
  std::vector<Index> results;

  Expression add_unknown();
  void add_result(const Expression& result);
};

/// Evaluates formulas in Taylor arithmetic. The higher derivatives of a function come from
/// expanding the formula for its first derivative, so no function needs a recurrence of its own.
class TaylorExpander {
 public:
  /// The series of the results, given the series of the unknowns. Returns nothing unless every
  /// function is smooth on the constant terms of its arguments. For order 0, each function need
  /// only be defined somewhere on them.
  std::optional<std::vector<TaylorSeries>> expand(const Formulas& formulas,
                                                  std::span<const TaylorSeries> unknowns);

 private:
  std::optional<TaylorSeries> call(const Graph::Node& node,
                                   std::span<const TaylorSeries> arguments);
  const Formulas& slopes_of(const Graph::Node& node);

  std::map<std::pair<const UnaryFunction*, const BinaryFunction*>, Formulas> slopes_;
};

}  // namespace rootbox::solver
