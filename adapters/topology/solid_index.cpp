#include "topology/solid_index.hpp"

#include <TopExp.hxx>
#include <TopExp_Explorer.hxx>
#include <algorithm>
#include <tuple>

#include "algebra/disjoint_sets.hpp"

namespace rootbox::adapters {
namespace {

// INTERNAL and EXTERNAL faces and edges bound nothing.
bool bounds(TopAbs_Orientation way) { return way == TopAbs_FORWARD || way == TopAbs_REVERSED; }

// A face that the solid has on both of its sides bounds nothing.
std::vector<std::size_t> faces_of(const TopoDS_Shape& solid, const ShapeIndex& indices) {
  std::vector<std::pair<std::size_t, TopAbs_Orientation>> uses;
  for (TopExp_Explorer face(solid, TopAbs_FACE); face.More(); face.Next()) {
    if (bounds(face.Current().Orientation()))
      uses.emplace_back(indices.FindIndex(face.Current()) - 1, face.Current().Orientation());
  }
  std::ranges::sort(uses);
  uses.erase(std::unique(uses.begin(), uses.end()), uses.end());
  std::vector<std::size_t> faces;
  for (const auto& [face, orientation] : uses) {
    if (faces.empty() || faces.back() != face) {
      faces.push_back(face);
    } else {
      faces.pop_back();
    }
  }
  return faces;
}

struct EdgeUse {
  std::size_t edge;
  std::size_t face;  // An index into the solid's faces.
  bool is_forward;
};

// Groups a solid's faces into shells, finds its free edges, and records both in the elements.
// Returns the first shell number that is still unused.
std::size_t mark_solid(std::size_t solid, std::span<const std::size_t> faces,
                       std::size_t first_shell, std::span<const FaceEdge> face_edges,
                       std::span<Element> elements) {
  std::vector<EdgeUse> uses;
  for (std::size_t i = 0; i < faces.size(); ++i) {
    for (const FaceEdge& use :
         std::ranges::equal_range(face_edges, faces[i], {}, &FaceEdge::face)) {
      if (bounds(use.orientation))
        uses.push_back(
            {use.edge, i, (use.orientation == TopAbs_FORWARD) != elements[faces[i]].is_mirrored});
    }
  }
  std::ranges::sort(uses, {}, &EdgeUse::edge);
  solver::DisjointSets partition(faces.size());
  std::vector<std::size_t> free_edges;
  for (auto first = uses.begin(); first != uses.end();) {
    const auto end = std::ranges::upper_bound(first, uses.end(), first->edge, {}, &EdgeUse::edge);
    // Two faces that traverse their common edge in opposite directions are oriented alike.
    if (end - first == 2 && first[0].is_forward != first[1].is_forward)
      partition.join(first[0].face, first[1].face);
    if ((end - first) % 2 != 0) free_edges.push_back(first->edge);
    first = end;
  }
  std::vector<std::size_t> shells(faces.size());
  for (std::size_t i = 0; i < faces.size(); ++i) {
    shells[i] =
        partition.representative(i) == i ? first_shell++ : shells[partition.representative(i)];
    elements[faces[i]].solids.push_back({solid, shells[i]});
    for (const std::size_t part : elements[faces[i]].border) {
      std::vector<SolidUse>& known = elements[part].solids;
      if (known.empty() || known.back().solid != solid)
        known.push_back({solid, shells[i], std::ranges::binary_search(free_edges, part)});
    }
  }
  return first_shell;
}

}  // namespace

void mark_solids(const TopoDS_Shape& shape, const ShapeIndex& indices,
                 std::span<const FaceEdge> face_edges, std::span<Element> elements) {
  ShapeIndex solids;
  TopExp::MapShapes(shape, TopAbs_SOLID, solids);
  std::size_t shell = 0;
  for (int i = 0; i < solids.Extent(); ++i)
    shell = mark_solid(static_cast<std::size_t>(i), faces_of(solids(i + 1), indices), shell,
                       face_edges, elements);
}

void SolidIndex::add(std::size_t index, const Element& element, const Box3& box) {
  for (const SolidUse& use : element.solids) {
    while (solids.size() <= use.solid) solids.emplace_back();
    while (shells.size() <= use.shell) shells.emplace_back();
    Solid& solid = solids[use.solid];
    solid.bounds = hull(solid.bounds, box);
    if (use.is_free) solid.free_edges.push_back(index);
    if (element.geometry.dimension() == Dimension::surface)
      shells[use.shell].faces.push_back(index);
  }
}

}  // namespace rootbox::adapters
