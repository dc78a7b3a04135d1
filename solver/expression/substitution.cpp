#include "expression/substitution.hpp"

#include <algorithm>

namespace rootbox::solver {

Expression apply_node(const Graph::Node& node, const Expression& x, const Expression& y) {
  switch (node.kind) {
    case Graph::Kind::sum:
      return x + y;
    case Graph::Kind::product:
      return x * y;
    case Graph::Kind::power:
      return raise(x, node.exponent);
    case Graph::Kind::unary:
      return applied(node.unary, x);
    case Graph::Kind::binary:
      return applied(node.binary, x, y);
    default:
      return constant(node.constant);
  }
}

std::vector<Expression> substitute(const Graph& graph, const std::vector<Index>& roots,
                                   const std::function<Expression(Index)>& replace) {
  const Indices nodes = graph.below(roots);
  std::vector<Expression> copies;
  const auto copy_of = [&](Index node) {
    return copies[static_cast<std::size_t>(std::ranges::lower_bound(nodes, node) - nodes.begin())];
  };
  for (const Index index : nodes) {
    // NOLINTNEXTLINE(performance-unnecessary-copy-initialization): the graph may grow, and move it.
    const Graph::Node node = graph[index];
    std::array<Expression, 2> arguments;
    std::ranges::transform(node.used(), arguments.begin(), copy_of);
    copies.push_back(node.kind == Graph::Kind::unknown
                         ? replace(index)
                         : apply_node(node, arguments[0], arguments[1]));
  }
  std::vector<Expression> results(roots.size());
  std::ranges::transform(roots, results.begin(), copy_of);
  return results;
}

std::vector<Interval> values_at(const Statement& statement, const Indices& roots, const Box& box) {
  std::vector<Interval> values;
  for (const Expression& value : substitute(*statement.graph, roots, [&](Index node) {
         return constant(box[statement.unknown_at(node)]);
       }))
    values.push_back(ExpressionAccess::constant(value).value());
  return values;
}

}  // namespace rootbox::solver
