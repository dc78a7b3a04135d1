#include "sketch/enumeration/block_system.hpp"

#include <algorithm>
#include <string>
#include <utility>

#include "algebra/disjoint_sets.hpp"
#include "limits/interruption.hpp"
#include "sketch/model/linearization.hpp"
#include "sketch/model/rigid_motion.hpp"

namespace rootbox::solver {
namespace {

using Edge = std::array<Index, 2>;

double diagonal_of(const Scope& scope) { return padded(length(widths(scope.region))); }

// Scaling by it is exact.
double power_of_two_near(double x) { return std::ldexp(1.0, std::ilogb(x)); }

// A forest on the coordinates of each axis. Short rows go first, so that most differences in the
// rows are single edges.
std::vector<Edge> spanning_edges(const ConstraintSystem& constraints, Indices rows) {
  const std::span<const Variable> variables = constraints.variables();
  std::ranges::stable_sort(rows, {}, [&](Index row) {
    return std::pair(constraints.rows()[row].claim.kind != RowFormula::Kind::size,
                     constraints.rows()[row].variables.size());
  });
  DisjointSets trees(variables.size());
  std::vector<Edge> edges;
  for (const Index row : rows) {
    std::array<std::optional<Index>, 3> firsts;
    for (const Index i : constraints.rows()[row].variables) {
      if (variables[i].kind != Variable::Kind::coordinate) continue;
      std::optional<Index>& first = firsts[variables[i].axis];
      if (!first) first = i;
      if (trees.leader(i) != trees.leader(*first)) edges.push_back({*first, i});
      trees.join(i, *first);
    }
  }
  return edges;
}

}  // namespace

BlockSystem::BlockSystem(const ConstraintSystem& constraints, const Block& block, const Box& known,
                         const Scope& scope, double tolerance, bool is_last)
    : constraints_(constraints), known_(known), scale_(power_of_two_near(diagonal_of(scope))) {
  const Indices rows = joined(joined(block.equations, block.surplus_equations), block.inequalities);
  if (is_last && symmetry_of(constraints, rows) != Symmetry::none &&
      constraints.unknowns_of(rows) == block.unknowns)
    add_floating(block, rows, scope);
  for (const Index i : block.unknowns) {
    if (!formulas_.contains(i)) add_in_place(i, scope);
  }
  for (const Index row : rows) {
    for (const Index i : constraints.rows()[row].variables) {
      if (constraints.variables()[i].is_unknown() || known[i].width() == 0 || formulas_.contains(i))
        continue;
      add({.variable = i, .factor = 1}, known[i]);
      system_.require(square(formulas_[i]) == 1);
    }
  }
  for (const Index row : joined(block.equations, block.inequalities)) require(row, 0);
  for (const Index row : block.surplus_equations) require(row, tolerance);
}

void BlockSystem::add(const Link& link, Interval domain) {
  Expression formula = link.parent ? formulas_[*link.parent] : link.origin;
  if (link.factor != 0) {
    domain = (domain - link.origin) / link.factor;
    formula +=
        link.factor * system_.unknown("x" + std::to_string(link.variable), domain.low, domain.high);
  }
  formulas_[link.variable] = formula;
  variables_.push_back(link.variable);
  links_.push_back(link);
}

void BlockSystem::add_in_place(Index i, const Scope& scope) {
  const Variable& variable = constraints_.variables()[i];
  if (variable.kind == Variable::Kind::coordinate) {
    add({.variable = i, .origin = variable.drawn, .factor = scale_}, scope.region[variable.axis]);
  } else if (variable.kind == Variable::Kind::length) {
    add({.variable = i, .factor = scale_}, {0, diagonal_of(scope)});
  } else {
    add({.variable = i, .factor = power_of_two_near(scale_ / variable.speed)}, variable.domain);
  }
}

void BlockSystem::add_floating(const Block& block, std::span<const Index> rows,
                               const Scope& scope) {
  const std::span<const Variable> variables = constraints_.variables();
  std::vector<Edge> edges = spanning_edges(constraints_, {rows.begin(), rows.end()});
  // A turn can put one difference of points on the x axis, and in space another at z = 0.
  const bool may_turn = symmetry_of(constraints_, rows) == Symmetry::rigid &&
                        has_whole_points(constraints_, block.unknowns);
  const auto points_of = [&](Edge edge) {
    return Edge{edge[0] - variables[edge[0]].axis, edge[1] - variables[edge[1]].axis};
  };
  const std::optional<Edge> axle =
      may_turn && !edges.empty() ? std::optional(points_of(edges[0])) : std::nullopt;
  bool is_level = !axle;
  while (!edges.empty()) {
    interruption_point(20 * edges.size());
    const auto next = std::ranges::find_if(edges, [&](Edge edge) {
      return formulas_.contains(edge[0]) || formulas_.contains(edge[1]);
    });
    if (next == edges.end()) {
      add({.variable = edges[0][0], .origin = variables[edges[0][0]].drawn}, {});
      continue;
    }
    const auto [parent, child] =
        formulas_.contains((*next)[0]) ? *next : Edge{(*next)[1], (*next)[0]};
    const Index axis = variables[child].axis;
    const bool is_axle = points_of(*next) == axle;
    const bool is_zero = is_axle ? axis > 0 : axis == 2 && !std::exchange(is_level, true);
    add({child, parent, 0, is_zero ? 0 : scale_},
        {is_axle ? 0 : -diagonal_of(scope), diagonal_of(scope)});
    edges.erase(next);
  }
}

// An equation with some slack, which is a length, becomes two inequalities.
void BlockSystem::require(Index row, double slack) {
  const RowFormula& claim = constraints_.rows()[row].claim;
  const auto restated = [&](const Expression& formula) {
    return constraints_.restate(formula, [&](Index i) {
      return formulas_.contains(i) ? formulas_[i] : constant(known_[i]);
    });
  };
  if (slack > 0) {
    ConstraintSystem::Scratch<double> scratch;
    constraints_.evaluate(row, middle(known_), scratch);
    const double slope = largest_of(scratch.gradient);
    slack *= std::isfinite(slope) && slope > 0 ? 4 * slope : 1;
    const Expression formula = restated(claim.formula);
    system_.require(formula <= slack);
    system_.require(formula >= -slack);
    return;
  }
  const Expression formula = restated(claim.polynomial.value_or(claim.formula));
  system_.require(claim.kind == RowFormula::Kind::equation ? formula == 0 : formula >= 0);
  if (claim.proviso) system_.require(restated(*claim.proviso) >= 0);
}

void BlockSystem::read(std::span<const Range> sides, Box& box) const {
  std::size_t next = 0;
  for (const Link& link : links_) {
    Interval& value = box[link.variable] = link.parent ? box[*link.parent] : link.origin;
    if (link.factor == 0) continue;
    value += link.factor * Interval(sides[next].low, sides[next].high);
    ++next;
    if (!constraints_.variables()[link.variable].is_unknown())
      value = std::copysign(1, value.middle());
  }
}

}  // namespace rootbox::solver
