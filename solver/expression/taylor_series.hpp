// Taylor series of formulas, in one or two variables, with intervals as coefficients.
#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <span>
#include <vector>

#include "expression/graph.hpp"

namespace rootbox::solver {

/// The terms x^i y^j with i + j <= order. If the constant terms of a formula's arguments are
/// intervals, each coefficient holds its values for all points of them.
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

/// Formulas, and the unknowns that they are in.
struct Formulas {
  std::shared_ptr<Graph> graph = std::make_shared<Graph>();
  std::vector<Index> unknowns;
  std::vector<Index> results;

  Expression add_unknown();
  void add_result(const Expression& result);
};

/// It takes each function's derivatives from the function's own formula for its slope.
class TaylorExpander {
 public:
  /// The series of the results, from those of the unknowns. None unless every function is smooth at
  /// the constant terms. For order 0, it is enough that each is defined somewhere.
  std::optional<std::vector<TaylorSeries>> expand(const Formulas& formulas,
                                                  std::span<const TaylorSeries> unknowns);

 private:
  std::optional<TaylorSeries> call(const Graph::Node& node,
                                   std::span<const TaylorSeries> arguments);
  const Formulas& slopes_of(const Graph::Node& node);

  std::map<std::pair<const UnaryFunction*, const BinaryFunction*>, Formulas> slopes_;
};

}  // namespace rootbox::solver
