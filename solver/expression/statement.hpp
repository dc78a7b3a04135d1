// What a System holds.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "expression/graph.hpp"
#include "interval/box.hpp"

namespace rootbox::solver {

struct Unknown {
  std::string name;
  Index node = 0;
  /// An end such as 0.1 or pi lies between two doubles. `outer` holds the domain, which holds
  /// `inner`.
  Interval outer;
  Interval inner;

  /// The ends lie in `low` and `high`. Throws Error on an empty domain.
  void set_domain(Interval low, Interval high);
};

/// The claim that the value of `node` lies in `range`.
struct Condition {
  Index node = 0;
  Interval range;
  Index left_side = 0;  ///< Of the constraint, as it was written.

  [[nodiscard]] bool is_equation() const { return range == Interval(0); }
};

struct Statement {
  std::shared_ptr<Graph> graph = std::make_shared<Graph>();
  std::vector<Unknown> unknowns;  ///< By rising node.
  std::vector<Condition> conditions;

  /// Throws Error on an empty domain, or too many unknowns.
  Expression add_unknown(const std::string& name, Interval low, Interval high);
  void add(const Constraint& constraint);

  /// The index of the unknown that is this node. Throws Error if it is another system's.
  [[nodiscard]] Index unknown_at(Index node) const;
  [[nodiscard]] Box domain() const;
  [[nodiscard]] std::size_t equation_count() const;
};

}  // namespace rootbox::solver
