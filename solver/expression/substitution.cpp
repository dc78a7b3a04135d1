#include "expression/substitution.hpp"

#include <algorithm>

namespace rootbox::solver {

std::vector<Expression> substitute(const Graph& graph, const std::vector<Index>& roots,
                                   const std::function<Expression(Index)>& replace) {
  using Kind = Graph::Kind;
  const Indices nodes = graph.below(roots);
  std::vector<Expression> copies;
  const auto copy_of = [&](Index node) {
    return copies[static_cast<std::size_t>(std::ranges::lower_bound(nodes, node) - nodes.begin())];
  };
  for (const Index index : nodes) {
    // NOLINTNEXTLINE(performance-unnecessary-copy-initialization): the graph may grow, and move it.
    const Graph::Node node = graph[index];
    const auto [x, y] = node.arguments;
    switch (node.kind) {
      case Kind::unknown:
        copies.push_back(replace(index));
        break;
      case Kind::constant:
        copies.push_back(constant(node.constant));
        break;
      case Kind::sum:
        copies.push_back(copy_of(x) + copy_of(y));
        break;
      case Kind::product:
        copies.push_back(copy_of(x) * copy_of(y));
        break;
      case Kind::power:
        copies.push_back(raise(copy_of(x), node.exponent));
        break;
      case Kind::unary:
        copies.push_back(applied(node.unary, copy_of(x)));
        break;
      case Kind::binary:
        copies.push_back(applied(node.binary, copy_of(x), copy_of(y)));
    }
  }
  std::vector<Expression> results(roots.size());
  std::ranges::transform(roots, results.begin(), copy_of);
  return results;
}

}  // namespace rootbox::solver
