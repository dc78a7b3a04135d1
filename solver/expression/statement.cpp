#include "expression/statement.hpp"

#include <algorithm>

#include "rootbox/error.hpp"

namespace rootbox::solver {

void Unknown::set_domain(Interval low, Interval high) {
  if (!(low.low <= high.high) || low.low == kInfinity || high.high == -kInfinity) {
    throw Error("the domain of " + name + " is empty, reversed or a NaN");
  }
  outer = {low.low, high.high};
  inner = {low.high, high.low};
}

Expression Statement::add_unknown(const std::string& name, Interval low, Interval high) {
  // A certificate holds a few dense matrices, which at this size take 128 MB each.
  constexpr std::size_t kMostUnknowns = 4000;
  if (unknowns.size() >= kMostUnknowns) throw Error("a system may have at most 4,000 unknowns");
  Unknown unknown{name, graph->add({}), {}, {}};
  unknown.set_domain(low, high);
  unknowns.push_back(std::move(unknown));
  return ExpressionAccess::make(graph, unknowns.back().node);
}

void Statement::add(const Constraint& constraint) {
  using Relation = Constraint::Relation;
  const Interval range(constraint.relation == Relation::at_most ? -kInfinity : 0,
                       constraint.relation == Relation::at_least ? kInfinity : 0);
  conditions.push_back({ExpressionAccess::node_in(*graph, constraint.left - constraint.right),
                        range, ExpressionAccess::node_in(*graph, constraint.left)});
}

Index Statement::unknown_at(Index node) const {
  const auto found = std::ranges::lower_bound(unknowns, node, {}, &Unknown::node);
  if (found == unknowns.end() || found->node != node) {
    throw Error("a constraint holds an unknown of another copy of the system");
  }
  return static_cast<Index>(found - unknowns.begin());
}

Indices Statement::condition_nodes() const {
  Indices nodes;
  for (const Condition& condition : conditions) nodes.push_back(condition.node);
  return nodes;
}

Box Statement::domain() const {
  Box box;
  for (const Unknown& unknown : unknowns) box.push_back(unknown.outer);
  return box;
}

std::size_t Statement::equation_count() const {
  return static_cast<std::size_t>(std::ranges::count_if(conditions, &Condition::is_equation));
}

}  // namespace rootbox::solver
