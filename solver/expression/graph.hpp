// The expression graph: formulas as their author wrote them, stored as a list of operations whose
// arguments are earlier operations.
#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "algebra/structure.hpp"
#include "expression/function.hpp"

namespace rootbox {
class System;
}

namespace rootbox::solver {

/// Nodes are only ever added. No walk over the graph is recursive, so a formula may be of any
/// depth.
class Graph {
 public:
  enum class Kind : std::uint8_t { unknown, constant, sum, product, power, unary, binary };

  struct Node {
    Kind kind = Kind::unknown;
    std::array<Index, 2> arguments{};
    Interval constant{};
    int exponent = 0;  ///< Of a power: at least 0.
    std::shared_ptr<const UnaryFunction> unary{};
    std::shared_ptr<const BinaryFunction> binary{};

    /// The entries of `arguments` that this kind of node uses.
    [[nodiscard]] std::span<const Index> used() const;
  };

  Index add(Node node);
  [[nodiscard]] const Node& operator[](Index index) const { return nodes_[index]; }
  /// The nodes on which `roots` depend, themselves included, in ascending order.
  [[nodiscard]] std::vector<Index> below(std::vector<Index> roots) const;

 private:
  std::vector<Node> nodes_;
};

struct Statement;

/// Gives the solver access to the private members of Expression and System.
struct ExpressionAccess {
  static Expression make(std::shared_ptr<Graph> graph, Index node);
  static const std::shared_ptr<Graph>& graph(const Expression& x) { return x.graph_; }
  /// x as a node of `graph`. Throws Error if x belongs to another graph.
  static Index node_in(Graph& graph, const Expression& x);
  static std::optional<Interval> constant(const Expression& x);

  static Statement& statement(System& system);
  static const Statement& statement(const System& system);
};

/// Throws Error if `value` is empty or unbounded.
Expression constant(Interval value);
/// The formula function(x). A constant argument is evaluated at once.
Expression applied(const std::shared_ptr<const UnaryFunction>& function, const Expression& x);
Expression applied(const std::shared_ptr<const BinaryFunction>& function, const Expression& x,
                   const Expression& y);
/// x^exponent for an exponent of at least 0.
Expression raise(const Expression& x, int exponent);

}  // namespace rootbox::solver
