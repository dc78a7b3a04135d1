#include "system/geometric_system.hpp"

#include <algorithm>
#include <map>

#include "expression/piecewise_polynomial.hpp"
#include "expression/substitution.hpp"
#include "system/piecewise_search.hpp"
#include "system/polynomial_form.hpp"

namespace rootbox::solver {
namespace {

// The statement in a graph of its own, with each DomainTerm moved into an inequality. These come
// last.
Statement with_domain_conditions(const Statement& source, std::span<const FunctionUse> uses) {
  const Graph& graph = *source.graph;
  Statement result;
  std::map<Index, Expression> copies;
  for (const Unknown& unknown : source.unknowns) {
    copies[unknown.node] = result.add_unknown(unknown.name, 0, 0);
    result.unknowns.back().outer = unknown.outer;
    result.unknowns.back().inner = unknown.inner;
  }
  const auto copy_of = [&](Index node) {
    return apply_node(graph[node], copies[graph[node].arguments[0]],
                      copies[graph[node].arguments[1]]);
  };
  for (const Index node : graph.below(source.condition_nodes())) {
    if (graph[node].kind == Graph::Kind::unknown) {
      static_cast<void>(source.unknown_at(node));  // Refuses that of another system.
    } else {
      const Expression copy =
          dynamic_cast<const DomainTerm*>(graph[node].binary.get()) != nullptr ? 0 : copy_of(node);
      copies[node] = copy;
    }
  }
  for (const Condition& condition : source.conditions) {
    // Such as the third coordinate of flat geometry. It would be one equation too many.
    if (const std::optional<Interval> value = ExpressionAccess::constant(copies[condition.node]);
        value && condition.range.contains(*value))
      continue;
    const Index node = ExpressionAccess::node_in(*result.graph, copies[condition.node]);
    result.conditions.push_back({node, condition.range, node});
  }
  for (const FunctionUse& use : uses) result.add(copy_of(use.node) <= 0);
  return result;
}

// The period of a node in one of its arguments. It is 0 if the node has none, or none is known.
Interval period_of(const Graph::Node& node, std::size_t argument) {
  if (is_sine_or_cosine(node)) return 2 * kPi;
  if (const auto* spline = dynamic_cast<const PiecewisePolynomial*>(node.binary.get()))
    return spline->period(argument);
  const auto* term = dynamic_cast<const DomainTerm*>(node.binary.get());
  return term != nullptr ? term->function().periods()[argument] : 0;
}

// For each unknown's node, the period that the whole system has in it, or 0.
std::map<Index, Interval> periods_of(const Statement& statement) {
  const Graph& graph = *statement.graph;
  std::map<Index, Interval> periods;
  for (const Index node : statement.condition_nodes()) periods[node] = 0;
  for (const Index node : graph.below(statement.condition_nodes())) {
    const std::span<const Index> arguments = graph[node].used();
    for (std::size_t k = 0; k < arguments.size(); ++k) {
      if (graph[arguments[k]].kind != Graph::Kind::unknown) continue;
      const Interval period = period_of(graph[node], k);
      Interval& known = periods.try_emplace(arguments[k], period).first->second;
      known = known.meets(period) ? hull(known, period) : 0;
    }
  }
  return periods;
}

// An unknown that is a parameter itself gets the geometry's range. Within a bounded domain that the
// user gave, a periodic one may also go past its seam.
void restrict_domains(Statement& statement, std::size_t use_count) {
  const Graph& graph = *statement.graph;
  for (const Condition& condition : std::span(statement.conditions).last(use_count)) {
    const Graph::Node& node = graph[condition.left_side];
    const auto& term = dynamic_cast<const DomainTerm&>(*node.binary);
    for (std::size_t j = 0; j < 2; ++j) {
      if (graph[node.arguments[j]].kind != Graph::Kind::unknown) continue;
      Unknown& unknown = statement.unknowns[statement.unknown_at(node.arguments[j])];
      const Interval range = unknown.outer.is_bounded()
                                 ? term.preimage({Interval::whole(), Interval::whole()}, 0)[j]
                                 : term.function().ranges()[j];
      unknown.outer = intersection(unknown.outer, range);
      unknown.inner = intersection(unknown.inner, range);
    }
  }
}

struct Seam {
  std::size_t unknown = 0;
  double start = 0;
  Interval period;
};

std::vector<Seam> move_seams(Statement& statement) {
  // As shares of a period: a shift that no designer chooses, and the margin of a face's ranges.
  constexpr double kShift = 0.00618;
  constexpr double kMargin = 1e-5;
  std::vector<Seam> seams;
  for (const auto& [node, period] : periods_of(statement)) {
    if ((*statement.graph)[node].kind != Graph::Kind::unknown || !(period.low > 0)) continue;
    const std::size_t i = statement.unknown_at(node);
    Unknown& unknown = statement.unknowns[i];
    const double excess = unknown.outer.width() / period.middle() - 1;
    if (!(excess > -64 * kRoundoff && excess < kMargin)) continue;
    seams.push_back({i, unknown.outer.low, period});
    const double low = unknown.outer.low - kShift * period.middle();
    unknown.set_domain(low, low + period);
  }
  return seams;
}

void move_back(const Seam& seam, Solution& solution) {
  const auto move = [&](rootbox::Box& box) {
    Range& side = box[seam.unknown];
    if (side.high >= seam.start) return false;
    const Interval moved = Interval(side.low, side.high) + seam.period;
    side = {moved.low, moved.high};
    return true;
  };
  for (Root& root : solution.roots) {
    double& x = root.point[seam.unknown];
    x = move(root.box) ? x + seam.period.middle() : std::max(x, seam.start);
  }
  for (CoverBox& part : solution.cover) move(part.box);
  for (rootbox::Box& box : solution.pending) move(box);
}

}  // namespace

Solution solve_with_geometry(const Statement& statement, std::span<const FunctionUse> uses,
                             const Options& options, const PlainSolver& solve) {
  Statement own = with_domain_conditions(statement, uses);
  restrict_domains(own, uses.size());
  if (std::ranges::any_of(own.unknowns,
                          [](const Unknown& unknown) { return unknown.outer.is_empty(); }))
    return {};
  const std::vector<Seam> seams = move_seams(own);
  Solution solution = works_on_polynomials(options.method, own)
                          ? solve_piecewise(own, options, solve)
                          : solve(own, options);
  settle_roots_on_knots(own, options, solve, solution);
  for (const Seam& seam : seams) move_back(seam, solution);
  std::ranges::sort(solution.roots, {}, &Root::point);
  return solution;
}

}  // namespace rootbox::solver
