#include "expression/gradient.hpp"

#include "limits/interruption.hpp"

namespace rootbox::solver {
namespace {

// The derivatives of a node with respect to its arguments x and y.
std::array<Expression, 2> slopes_of(const Graph::Node& node, const Expression& x,
                                    const Expression& y) {
  switch (node.kind) {
    case Graph::Kind::sum:
      return {1, 1};
    case Graph::Kind::product:
      return {y, x};
    case Graph::Kind::power:
      return {node.exponent * raise(x, std::max(node.exponent - 1, 0))};
    case Graph::Kind::unary:
      return {node.unary->slope(x)};
    default:
      return node.binary->slopes(x, y);
  }
}

}  // namespace

std::map<Index, Expression> gradient(const Expression& f) {
  const std::shared_ptr<Graph>& graph = ExpressionAccess::graph(f);
  if (!graph) return {};
  std::map<Index, Expression> result;
  std::map<Index, Expression> adjoints{{ExpressionAccess::node_in(*graph, f), 1}};
  while (!adjoints.empty()) {
    const auto [index, adjoint] = *adjoints.rbegin();
    adjoints.erase(index);
    constexpr std::size_t kNanosecondsPerNode = 500;
    interruption_point(kNanosecondsPerNode);
    const Graph::Node node = (*graph)[index];  // A copy, since the graph grows.
    if (node.kind == Graph::Kind::unknown) result.emplace(index, adjoint);
    if (node.used().empty()) continue;
    const auto slopes = slopes_of(node, ExpressionAccess::make(graph, node.arguments[0]),
                                  ExpressionAccess::make(graph, node.arguments[1]));
    for (std::size_t k = 0; k < node.used().size(); ++k) {
      if ((*graph)[node.arguments[k]].kind != Graph::Kind::constant)
        adjoints[node.arguments[k]] += adjoint * slopes[k];
    }
  }
  return result;
}

}  // namespace rootbox::solver
