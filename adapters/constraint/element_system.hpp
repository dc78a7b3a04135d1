// A system whose unknowns place one point on each of several elements, and its solution as ranges
// of their parameters.
#pragma once

#include <map>
#include <memory>
#include <vector>

#include "constraint/element_function.hpp"
#include "limits/budget.hpp"

namespace rootbox::adapters {

using ExpressionVector = solver::Vector3<Expression>;

/// The function of each element, made when it is first needed.
class ElementFunctions {
 public:
  const std::shared_ptr<const ElementFunction>& of(const Model& model, std::size_t element);

 private:
  std::map<std::pair<const Model*, std::size_t>, std::shared_ptr<const ElementFunction>> known_;
};

class ElementSystem {
 public:
  struct Point {
    ExpressionVector at;
    std::vector<Expression> parameters;

    /// One for each parameter.
    [[nodiscard]] std::vector<ExpressionVector> tangents() const;
  };

  explicit ElementSystem(ElementFunctions& functions) : functions_(functions) {}

  /// A point of the element, within these bounded ranges.
  Point add_point(const Model& model, std::size_t element, const Ranges& ranges);
  /// A further unknown, from 0 to `most`.
  Expression add_length(double most);
  void require(const Constraint& constraint) { system_.require(constraint); }

  /// For each point, in the order in which they were added, ranges that hold its parameters in all
  /// solutions. They include what a limit left unsearched, and have room round each solution.
  std::vector<std::vector<Ranges>> solve(Method method, solver::Budget& budget) const;

 private:
  struct Operand {
    Ranges ranges;
    solver::Pair periods;
    std::vector<std::size_t> unknowns;
  };

  void add_ranges(const Box& box, std::vector<std::vector<Ranges>>& result) const;

  ElementFunctions& functions_;
  System system_;
  std::size_t unknown_count_ = 0;
  std::vector<Operand> operands_;
  Interval widths_ = Interval::empty();  // Of the parameters' ranges.
};

}  // namespace rootbox::adapters
