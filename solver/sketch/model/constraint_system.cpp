#include "sketch/model/constraint_system.hpp"

#include <algorithm>
#include <limits>
#include <numeric>
#include <utility>

#include "expression/substitution.hpp"
#include "limits/interruption.hpp"
#include "rootbox/error.hpp"

namespace rootbox::solver {
namespace {

using Kind = Graph::Kind;

constexpr double kNaN = std::numeric_limits<double>::quiet_NaN();

// Elementary functions are implemented only on intervals, so a double takes the midpoint.
template <class T>
T narrowed(Interval x) {
  if constexpr (std::is_same_v<T, Interval>) {
    return x;
  } else {
    return x.is_empty() || !x.is_bounded() ? kNaN : x.middle();
  }
}

template <class T>
T power(T x, int exponent) {
  T result = exponent > 0 ? x : 1;
  for (int k = 1; k < exponent; ++k) result = result * x;
  return result;
}

bool is_usable(const Graph::Node& /*node*/, double x, double y) {
  return std::isfinite(x) && std::isfinite(y);
}
bool is_usable(const Graph::Node& node, Interval x, Interval y) {
  return node.kind == Kind::unary ? node.unary->is_smooth(x) : node.binary->is_smooth({x, y});
}

}  // namespace

Expression ConstraintSystem::add(const Variable& variable) {
  variables_.push_back(variable);
  nodes_.push_back(graph_->add({}));
  return ExpressionAccess::make(graph_, nodes_.back());
}

void ConstraintSystem::add(RowFormula condition, Index group, Symmetry symmetry) {
  const Indices nodes = graph_->below({ExpressionAccess::node_in(*graph_, condition.formula)});
  Row row{std::move(condition), group, symmetry, {}, static_cast<Index>(steps_.size()), 0};
  for (const Index index : nodes) {
    const Graph::Node& node = (*graph_)[index];
    Step& step = steps_.emplace_back(Step{node.kind, index});
    if (node.kind == Kind::unknown) {
      step.arguments[0] = static_cast<Index>(row.variables.size());
      row.variables.push_back(variable_at(index));
    } else if (node.kind != Kind::constant) {
      step.arguments = {*place_in(nodes, node.arguments[0]), *place_in(nodes, node.arguments[1])};
    }
  }
  row.last_step = static_cast<Index>(steps_.size());
  rows_.push_back(std::move(row));
}

void ConstraintSystem::add_size(const Expression& size, const std::optional<Expression>& squared,
                                double least, Symmetry symmetry) {
  const Expression minimum_size =
      add({.kind = Variable::Kind::minimum_size, .drawn = least, .is_auxiliary = true});
  add({RowFormula::Kind::size, size - minimum_size,
       squared ? *squared - square(minimum_size) : size - minimum_size},
      kNoGroup, symmetry);
}

Index ConstraintSystem::variable_at(Index node) const { return *place_in(nodes_, node); }

Point ConstraintSystem::drawing() const {
  Point x(variables_.size());
  std::ranges::transform(variables_, x.begin(), &Variable::drawn);
  return x;
}

Indices ConstraintSystem::all_rows() const {
  Indices all(rows_.size());
  std::iota(all.begin(), all.end(), 0);
  return all;
}

Indices ConstraintSystem::unknowns_of(std::span<const Index> rows) const {
  Indices unknowns;
  for (const Index row : rows) {
    std::ranges::copy_if(rows_[row].variables, std::back_inserter(unknowns),
                         [&](Index i) { return variables_[i].is_unknown(); });
  }
  sort_and_merge(unknowns);
  return unknowns;
}

std::vector<Block> ConstraintSystem::blocks_of(std::span<const Index> rows,
                                               std::size_t equation_count) const {
  const Indices unknowns = unknowns_of(rows);
  std::vector<Indices> pattern(rows.size());
  for (std::size_t i = 0; i < rows.size(); ++i) {
    for (const Index variable : rows_[rows[i]].variables) {
      if (const auto place = place_in(unknowns, variable)) pattern[i].push_back(*place);
    }
  }
  std::vector<Block> blocks = decompose(pattern, equation_count, unknowns.size());
  for (Block& block : blocks) {
    for (Index& unknown : block.unknowns) unknown = unknowns[unknown];
    for (Indices* list : {&block.equations, &block.surplus_equations, &block.inequalities}) {
      for (Index& row : *list) row = rows[row];
    }
  }
  return blocks;
}

// Reverse-mode automatic differentiation: a forward pass for the values, then a backward pass for
// the gradient.
template <class T>
T ConstraintSystem::sweep(const Row& row, std::span<const T> x, Scratch<T>& scratch) const {
  const std::span<const Step> steps(steps_.data() + row.first_step, steps_.data() + row.last_step);
  constexpr std::size_t kWorkPerStep = 20;  // Rough nanoseconds.
  interruption_point(kWorkPerStep * steps.size());
  auto& [values, adjoints, gradient] = scratch;
  values.resize(steps.size());
  adjoints.assign(steps.size(), 0);
  gradient.assign(row.variables.size(), narrowed<T>(Interval::whole()));
  for (std::size_t k = 0; k < steps.size(); ++k) {
    const Graph::Node& node = (*graph_)[steps[k].node];
    const auto [a, b] = steps[k].arguments;
    switch (steps[k].kind) {
      case Kind::unknown:
        values[k] = x[row.variables[a]];
        break;
      case Kind::constant:
        values[k] = narrowed<T>(node.constant);
        break;
      case Kind::sum:
        values[k] = values[a] + values[b];
        break;
      case Kind::product:
        values[k] = values[a] * values[b];
        break;
      case Kind::power:
        values[k] = power(values[a], node.exponent);
        break;
      case Kind::unary:
      case Kind::binary:
        if (!is_usable(node, values[a], values[b])) return narrowed<T>(Interval::whole());
        values[k] = narrowed<T>(node.unary ? node.unary->value(values[a])
                                           : node.binary->value({values[a], values[b]}));
    }
  }
  adjoints.back() = 1;
  for (std::size_t k = steps.size(); k-- > 0;) {
    const Graph::Node& node = (*graph_)[steps[k].node];
    const auto [a, b] = steps[k].arguments;
    const T adjoint = adjoints[k];
    switch (steps[k].kind) {
      case Kind::unknown:
        gradient[a] = adjoint;
        break;
      case Kind::constant:
        break;
      case Kind::sum:
        adjoints[a] += adjoint;
        adjoints[b] += adjoint;
        break;
      case Kind::product:
        adjoints[a] += adjoint * values[b];
        adjoints[b] += adjoint * values[a];
        break;
      case Kind::power:
        adjoints[a] +=
            adjoint * static_cast<double>(node.exponent) * power(values[a], node.exponent - 1);
        break;
      case Kind::unary:
        adjoints[a] += adjoint * narrowed<T>(node.unary->slope(Interval(values[a])));
        break;
      case Kind::binary: {
        const Pair slopes = node.binary->slopes(Pair{values[a], values[b]});
        adjoints[a] += adjoint * narrowed<T>(slopes[0]);
        adjoints[b] += adjoint * narrowed<T>(slopes[1]);
      }
    }
  }
  return values.back();
}

double ConstraintSystem::evaluate(Index row, std::span<const double> x,
                                  Scratch<double>& scratch) const {
  return sweep(rows_[row], x, scratch);
}

Interval ConstraintSystem::evaluate(Index row, std::span<const Interval> x,
                                    Scratch<Interval>& scratch) const {
  return sweep(rows_[row], x, scratch);
}

Expression ConstraintSystem::restate(const Expression& formula,
                                     const std::function<Expression(Index)>& replace) const {
  if (ExpressionAccess::constant(formula)) return formula;
  return substitute(*graph_, {ExpressionAccess::node_in(*graph_, formula)},
                    [&](Index node) { return replace(variable_at(node)); })[0];
}

double ConstraintSystem::value_of(const Expression& formula, std::span<const double> x) const {
  try {
    return ExpressionAccess::constant(restate(formula, [&](Index i) { return Expression(x[i]); }))
        ->middle();
  } catch (const Error&) {
    return kNaN;
  }
}

}  // namespace rootbox::solver
