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

double diagonal_of(const SearchSpace& space) { return padded(length(widths(space.region))); }

// Scaling by a power of two is exact.
double power_of_two_near(double x) { return std::ldexp(1.0, std::ilogb(x)); }

// A spanning forest on the coordinates of each axis. Size rows and short rows go first, so that
// most differences in the rows are single edges.
std::vector<Edge> spanning_edges(const ConstraintSystem& source, Indices rows) {
  const std::span<const Variable> variables = source.variables();
  std::ranges::stable_sort(rows, {}, [&](Index row) {
    return std::pair(source.rows()[row].condition.kind != RowFormula::Kind::size,
                     source.rows()[row].variables.size());
  });
  DisjointSets trees(variables.size());
  std::vector<Edge> edges;
  for (const Index row : rows) {
    std::array<std::optional<Index>, 3> first_on_axis;
    for (const Index i : source.rows()[row].variables) {
      if (variables[i].kind != Variable::Kind::coordinate) continue;
      std::optional<Index>& first = first_on_axis[variables[i].axis];
      if (!first) first = i;
      if (trees.representative(i) != trees.representative(*first)) edges.push_back({*first, i});
      trees.join(i, *first);
    }
  }
  return edges;
}

}  // namespace

BlockSystem::BlockSystem(const ConstraintSystem& source, const Block& block, const Box& known,
                         const SearchSpace& space, double tolerance, bool is_last)
    : source_(source), known_(known), scale_(power_of_two_near(diagonal_of(space))) {
  const Indices rows = joined(joined(block.equations, block.surplus_equations), block.inequalities);
  if (is_last && symmetry_of(source, rows) != Symmetry::none &&
      source.unknowns_of(rows) == block.unknowns)
    add_floating(block, rows, space);
  for (const Index i : block.unknowns) {
    if (!formulas_.contains(i)) add_in_place(i, space);
  }
  for (const Index row : rows) {
    for (const Index i : source.rows()[row].variables) {
      if (source.variables()[i].is_unknown() || known[i].width() == 0 || formulas_.contains(i))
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

void BlockSystem::add_in_place(Index i, const SearchSpace& space) {
  const Variable& variable = source_.variables()[i];
  if (variable.kind == Variable::Kind::coordinate) {
    add({.variable = i, .origin = variable.drawn, .factor = scale_}, space.region[variable.axis]);
  } else if (variable.kind == Variable::Kind::length) {
    add({.variable = i, .factor = scale_}, {0, diagonal_of(space)});
  } else {
    add({.variable = i, .factor = power_of_two_near(scale_ / variable.speed)}, variable.domain);
  }
}

void BlockSystem::add_floating(const Block& block, std::span<const Index> rows,
                               const SearchSpace& space) {
  const std::span<const Variable> variables = source_.variables();
  std::vector<Edge> edges = spanning_edges(source_, {rows.begin(), rows.end()});
  // A rotation can put one difference of points on the x axis, and in space another at z = 0.
  const bool may_rotate =
      symmetry_of(source_, rows) == Symmetry::rigid && has_whole_points(source_, block.unknowns);
  const auto points_of = [&](Edge edge) {
    return Edge{edge[0] - variables[edge[0]].axis, edge[1] - variables[edge[1]].axis};
  };
  const std::optional<Edge> first_edge =
      may_rotate && !edges.empty() ? std::optional(points_of(edges[0])) : std::nullopt;
  bool is_roll_fixed = !first_edge;
  constexpr std::size_t kWorkPerEdge = 20;  // Rough nanoseconds.
  while (!edges.empty()) {
    interruption_point(kWorkPerEdge * edges.size());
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
    const bool is_first_edge = points_of(*next) == first_edge;
    const bool is_zero =
        is_first_edge ? axis > 0 : axis == 2 && !std::exchange(is_roll_fixed, true);
    add({child, parent, 0, is_zero ? 0 : scale_},
        {is_first_edge ? 0 : -diagonal_of(space), diagonal_of(space)});
    edges.erase(next);
  }
}

// Adds a row to the System. An equation with a positive `slack`, which is a length, becomes two
// inequalities.
void BlockSystem::require(Index row, double slack) {
  const RowFormula& condition = source_.rows()[row].condition;
  const auto restated = [&](const Expression& formula) {
    return source_.restate(formula, [&](Index i) {
      return formulas_.contains(i) ? formulas_[i] : constant(known_[i]);
    });
  };
  if (slack > 0) {
    // The gradient turns the length into the row's units. Its largest entry at one point may
    // underestimate its norm, hence a margin.
    constexpr double kSlopeMargin = 4;
    ConstraintSystem::Scratch<double> scratch;
    source_.evaluate(row, middle(known_), scratch);
    const double slope = largest_of(scratch.gradient);
    slack *= std::isfinite(slope) && slope > 0 ? kSlopeMargin * slope : 1;
    const Expression formula = restated(condition.formula);
    system_.require(formula <= slack);
    system_.require(formula >= -slack);
    return;
  }
  const Expression formula = restated(condition.polynomial.value_or(condition.formula));
  system_.require(condition.kind == RowFormula::Kind::equation ? formula == 0 : formula >= 0);
  if (condition.sign_condition) system_.require(restated(*condition.sign_condition) >= 0);
}

void BlockSystem::read(std::span<const Range> sides, Box& box) const {
  std::size_t next = 0;
  for (const Link& link : links_) {
    Interval& value = box[link.variable] = link.parent ? box[*link.parent] : link.origin;
    if (link.factor == 0) continue;
    value += link.factor * Interval(sides[next].low, sides[next].high);
    ++next;
    if (!source_.variables()[link.variable].is_unknown()) value = std::copysign(1, value.middle());
  }
}

}  // namespace rootbox::solver
