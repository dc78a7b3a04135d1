#include "sketch/model/constraint_system.hpp"

#include <algorithm>
#include <limits>
#include <numeric>
#include <utility>

#include "expression/substitution.hpp"
#include "rootbox/error.hpp"

namespace rootbox::solver {
namespace {

using Kind = Operation::Kind;

// How a part of a formula depends on what moves along a path. Each includes the one before.
enum class Dependence : std::uint8_t { none, linear_in_edits, sum_of_unknowns, any };

Dependence dependence_of(const Variable& variable) {
  if (variable.is_unknown()) return Dependence::sum_of_unknowns;
  return variable.kind == Variable::Kind::edit ? Dependence::linear_in_edits : Dependence::none;
}

Dependence dependence_of(Kind kind, Dependence a, Dependence b) {
  const auto [least, most] = std::minmax(a, b);
  const bool is_kept =
      kind == Kind::sum || kind == Kind::difference || most == Dependence::none ||
      (kind == Kind::product && least == Dependence::none && most == Dependence::linear_in_edits);
  return is_kept ? most : Dependence::any;
}

}  // namespace

Expression ConstraintSystem::add(const Variable& variable) {
  variables_.push_back(variable);
  nodes_.push_back(graph_->add({}));
  return ExpressionAccess::make(graph_, nodes_.back());
}

void ConstraintSystem::add(RowFormula condition, Index group, Symmetry symmetry) {
  const RowTape::Source source{
      *graph_, nodes_, [&](Index i) { return variables_[i].kind == Variable::Kind::parameter; }};
  const auto node_of = [&](const Expression& x) { return ExpressionAccess::node_in(*graph_, x); };
  Row row{std::move(condition), group, symmetry, {}, {}, 0, {}};
  if (const auto& directions = row.condition.directions) {
    for (std::size_t k = 0; k < directions->formulas.size(); ++k)
      directions->compiled[k] =
          tape_.append(source, node_of(directions->formulas[k]), row.variables);
  }
  const Index root = node_of(row.condition.formula);
  row.operations = tape_.append(row.condition.is_continuous
                                    ? source
                                    : RowTape::Source{*graph_, nodes_, [](Index) { return false; }},
                                root, row.variables);
  const std::optional<Expression>& polynomial = row.condition.polynomial;
  const bool is_quotient = polynomial && (*graph_)[root].kind == Graph::Kind::product &&
                           node_of(*polynomial) == (*graph_)[root].arguments[0];
  row.numerator_count =
      is_quotient ? tape_[row.operations].back().arguments[0] + 1 : row.operations.count;
  if (!polynomial) row.whole_coefficients = whole_coefficients_of(row);
  rows_.push_back(std::move(row));
}

std::vector<Entry<int>> ConstraintSystem::whole_coefficients_of(const Row& row) const {
  const std::span<const Operation> formula = tape_[row.operations];
  struct Part {
    Dependence dependence = Dependence::none;
    int factor = 0;
  };
  std::vector<Part> parts(formula.size());
  for (std::size_t k = 0; k < formula.size(); ++k) {
    const auto [a, b] = formula[k].arguments;
    if (formula[k].kind == Kind::constant) continue;
    parts[k].dependence =
        formula[k].kind == Kind::variable
            ? dependence_of(variables_[a])
            : dependence_of(formula[k].kind, parts[a].dependence, parts[b].dependence);
    if (parts[k].dependence == Dependence::any) return {};
  }
  std::vector<Entry<int>> coefficients;
  parts.back().factor = 1;
  for (std::size_t k = formula.size(); k-- > 0;) {
    const auto [a, b] = formula[k].arguments;
    if (parts[k].dependence != Dependence::sum_of_unknowns || parts[k].factor == 0) continue;
    if (formula[k].kind == Kind::variable) {
      coefficients.push_back({a, parts[k].factor});
    } else {
      parts[a].factor += parts[k].factor;
      parts[b].factor += formula[k].kind == Kind::sum ? parts[k].factor : -parts[k].factor;
    }
  }
  return coefficients;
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
  std::size_t count = 0;
  for (const Index row : rows) count += rows_[row].variables.size();
  Indices unknowns;
  // Callers often append about as many again.
  unknowns.reserve(2 * count);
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
    pattern[i].reserve(rows_[rows[i]].variables.size());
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

double ConstraintSystem::evaluate(Index row, std::span<const double> x,
                                  Scratch<double>& scratch) const {
  scratch.gradient.resize(rows_[row].variables.size());
  return differentiate(operations_of(row), x, scratch);
}

Interval ConstraintSystem::evaluate(Index row, std::span<const Interval> x,
                                    Scratch<Interval>& scratch) const {
  scratch.gradient.resize(rows_[row].variables.size());
  return differentiate(operations_of(row), x, scratch);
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
    return std::numeric_limits<double>::quiet_NaN();
  }
}

}  // namespace rootbox::solver
