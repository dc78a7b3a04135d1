#include "section/contours.hpp"

#include <BRep_Builder.hxx>
#include <TopoDS_Compound.hxx>
#include <TopoDS_Wire.hxx>
#include <algorithm>
#include <numeric>

#include "algebra/disjoint_sets.hpp"

namespace rootbox::adapters {
namespace {

// End k of segment i has the number 2 i + k.
class Incidence {
 public:
  explicit Incidence(const SectionGraph& graph) : graph_(graph), ends_(graph.uncertainties.size()) {
    for (std::size_t end = 0; end < 2 * graph.segments.size(); ++end) {
      if (const std::optional<std::size_t> vertex = vertex_of(end)) ends_[*vertex].push_back(end);
    }
  }

  // The ends that share a vertex with this one, itself included. Empty at infinity.
  [[nodiscard]] std::span<const std::size_t> beside(std::size_t end) const {
    const std::optional<std::size_t> vertex = vertex_of(end);
    return vertex ? ends_[*vertex] : std::span<const std::size_t>();
  }

 private:
  [[nodiscard]] std::optional<std::size_t> vertex_of(std::size_t end) const {
    return graph_.segments[end / 2].nodes[end % 2];
  }

  const SectionGraph& graph_;
  std::vector<std::vector<std::size_t>> ends_;
};

Contour contour_of(std::span<const std::size_t> members, const Incidence& incidence,
                   std::span<const SectionCurve> curves) {
  std::optional<std::size_t> free_end;
  bool branches = false;
  for (const std::size_t member : members) {
    for (const std::size_t end : {2 * member, 2 * member + 1}) {
      if (!free_end && incidence.beside(end).size() < 2) free_end = end;
      branches = branches || incidence.beside(end).size() > 2;
    }
  }
  const BRep_Builder builder;
  if (branches) {
    TopoDS_Compound compound;
    builder.MakeCompound(compound);
    for (const std::size_t member : members) builder.Add(compound, curves[member].edge);
    return {!free_end, 0, compound, {members.begin(), members.end()}};
  }
  TopoDS_Wire wire;
  builder.MakeWire(wire);
  std::vector<std::size_t> order;
  for (std::size_t end = free_end.value_or(2 * members[0]); order.size() < members.size();) {
    order.push_back(end / 2);
    builder.Add(wire,
                curves[end / 2].edge.Oriented(end % 2 == 0 ? TopAbs_FORWARD : TopAbs_REVERSED));
    const std::span<const std::size_t> next = incidence.beside(end ^ 1U);
    if (next.size() == 2) end = next[0] == (end ^ 1U) ? next[1] : next[0];
  }
  wire.Closed(!free_end);
  return {!free_end, 0, wire, std::move(order)};
}

}  // namespace

std::vector<Contour> contours_of(const SectionGraph& graph, std::span<const SectionCurve> curves) {
  const Incidence incidence(graph);
  solver::DisjointSets connected(curves.size());
  for (std::size_t end = 0; end < 2 * curves.size(); ++end) {
    for (const std::size_t other : incidence.beside(end)) connected.join(end / 2, other / 2);
  }
  std::vector<std::size_t> all(curves.size());
  std::iota(all.begin(), all.end(), 0);
  std::vector<Contour> contours;
  connected.for_each_set(std::span(all), [&](std::span<const std::size_t> members) {
    contours.push_back(contour_of(members, incidence, curves));
  });
  return contours;
}

}  // namespace rootbox::adapters
