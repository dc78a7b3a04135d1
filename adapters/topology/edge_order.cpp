#include "topology/edge_order.hpp"

#include <TopExp.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Vertex.hxx>
#include <set>
#include <utility>

#include "topology/shape_index.hpp"

namespace rootbox::adapters {

std::vector<TopoDS_Edge> edges_in_order(const TopoDS_Shape& shape) {
  if (TopExp_Explorer(shape, TopAbs_FACE).More()) return {};
  std::vector<TopoDS_Edge> stored;
  for (TopExp_Explorer edge(shape, TopAbs_EDGE); edge.More(); edge.Next())
    stored.push_back(TopoDS::Edge(edge.Current()));
  if (stored.size() < 2) return stored;

  ShapeIndex vertices;
  const auto number_of = [&](const TopoDS_Vertex& vertex) {
    return vertex.IsNull() ? 0 : vertices.Add(vertex);
  };
  const auto head = [&](std::size_t i) { return number_of(TopExp::FirstVertex(stored[i], true)); };
  const auto tail = [&](std::size_t i) { return number_of(TopExp::LastVertex(stored[i], true)); };
  std::set<std::pair<int, std::size_t>> waiting;  // Edges not yet listed, by their first vertex.
  std::set<int> tails;
  for (std::size_t i = 0; i < stored.size(); ++i) {
    waiting.emplace(head(i), i);
    if (tail(i) != 0) tails.insert(tail(i));
  }
  std::vector<TopoDS_Edge> ordered;
  // Open sequences of edges come first, each from its free start. What is left are closed loops.
  for (const bool only_open_chains : {true, false}) {
    for (std::size_t i = 0; i < stored.size(); ++i) {
      if (only_open_chains && tails.contains(head(i))) continue;
      for (auto next = waiting.find({head(i), i}); next != waiting.end();) {
        const int end = tail(next->second);
        ordered.push_back(stored[next->second]);
        waiting.erase(next);
        next = waiting.lower_bound({end, 0});
        if (end == 0 || next == waiting.end() || next->first != end) break;
      }
    }
  }
  return ordered;
}

}  // namespace rootbox::adapters
