// The contents of a System: its expression graph, its unknowns and its constraints.
#pragma once

#include <map>
#include <memory>
#include <string>
#include <vector>

#include "expression/graph.hpp"
#include "interval/box.hpp"

namespace rootbox::solver {

struct Unknown {
  std::string name;
  Index node = 0;
  /// An end such as 0.1 or pi lies between two doubles, so the exact domain is bracketed: `inner`
  /// is a subset of the domain, and `outer` is a superset.
  Interval outer;
  Interval inner;

  /// The ends lie in `low` and `high`. Throws Error on an empty domain.
  void set_domain(Interval low, Interval high);
};

/// A constraint in normal form: the value of `node` must lie in `range`.
struct Condition {
  Index node = 0;
  Interval range;
  Index left_side = 0;  ///< The node of the constraint's left side, as written.

  [[nodiscard]] bool is_equation() const { return range == Interval(0); }
};

class ParametricFunction;

struct Statement {
  std::shared_ptr<Graph> graph = std::make_shared<Graph>();
  std::vector<Unknown> unknowns;  ///< Sorted by node.
  std::vector<Condition> conditions;
  /// The curves and surfaces that text may call by name.
  std::map<std::string, std::shared_ptr<const ParametricFunction>, std::less<>> functions;

  /// Throws Error on an empty domain, or too many unknowns.
  Expression add_unknown(const std::string& name, Interval low, Interval high);
  void add(const Constraint& constraint);

  /// The index in `unknowns` of this node. Throws Error if the node is another system's unknown.
  [[nodiscard]] Index unknown_at(Index node) const;
  [[nodiscard]] Indices condition_nodes() const;
  [[nodiscard]] Box domain() const;
  [[nodiscard]] std::size_t equation_count() const;
};

}  // namespace rootbox::solver
