#include "section/face_section.hpp"

#include <algorithm>
#include <cmath>
#include <set>

namespace rootbox::adapters {
namespace {

using Status = Segment::Status;
using BranchPtr = std::shared_ptr<const Branch>;

// In tolerances: how far a node may be from a branch through it. Its edge and the branch may each
// be off, and files understate their tolerances.
constexpr double kNodeReach = 4;

// A finite parameter inside a range.
double inner_point_of(Interval range) {
  if (range.is_bounded()) return range.middle();
  if (range == Interval::whole()) return 0;
  return std::isinf(range.low) ? range.high - 1 : range.low + 1;
}

// A blend meets its neighbour only within the tolerance of their edge, and weaves in and out of it
// there. So where the surfaces are tangent along an edge, that edge's tolerance counts.
double tolerance_of_tangency(FaceSection& section, std::span<const BranchPtr> borders) {
  constexpr double kLargestSine = 0.02;
  double tolerance = section.tolerance;
  for (const BranchPtr& border : borders) {
    if (border->deviation() <= tolerance) continue;
    const Vec3 point = border->point(inner_point_of(border->range()));
    const std::optional<Foot> a = section.faces[0].foot(point, kNodeReach * border->deviation());
    const std::optional<Foot> b = section.faces[1].foot(point, kNodeReach * border->deviation());
    if (a && b &&
        length(cross(a->normal, b->normal)) < kLargestSine * length(a->normal) * length(b->normal))
      tolerance = border->deviation();
  }
  return tolerance;
}

class Trimmer {
 public:
  explicit Trimmer(FaceSection& section) : section_(section) {
    for (const SectionFace& face : section.faces) {
      const Box3& box = face.model().bounds(face.index());
      if (is_bounded(box)) size_ = std::max(size_, length(widths(box)));
    }
  }

  // The vertices of each face that lie on the other's surface. A surface may pass between the ends
  // of two edges, and meet neither.
  void add_vertices(const Box3& region) {
    for (std::size_t i = 0; i < 2; ++i) {
      const Model& model = section_.faces[i].model();
      for (const std::size_t part : border_within(model, section_.faces[i].index(), region)) {
        const Element& vertex = model.element(part);
        if (vertex.geometry.dimension() != Dimension::point) continue;
        const double tolerance = std::max(vertex.tolerance, section_.tolerance);
        const Vec3 point = vertex.geometry.point(0);
        if (section_.faces[1 - i].foot(point, tolerance))
          section_.nodes.push_back({point, tolerance, kUnknownSpread * tolerance});
      }
    }
  }

  // An edge may be farther from its face than its tolerance says. The gap then serves as the
  // tolerance, if the model has one as large elsewhere.
  void widen_stray_nodes(std::span<const BranchPtr> branches) {
    constexpr double kUnderstatement = 1024;
    const double largest = std::max({kUnderstatement * section_.tolerance,
                                     section_.faces[0].model().largest_tolerance(),
                                     section_.faces[1].model().largest_tolerance()});
    for (Node& node : section_.nodes) {
      if (!node.is_crossing) continue;
      std::optional<double> gap;
      for (const BranchPtr& branch : branches) {
        if (const std::optional<double> t =
                branch->nearest(node.point, gap.value_or(kNodeReach * largest)))
          gap = length(branch->point(*t) - node.point);
      }
      node.tolerance = std::max(node.tolerance, gap.value_or(0) / (kNodeReach - 1));
    }
  }

  // The parts of edges that lie on the other face.
  void add_borders(const std::vector<BranchPtr>& borders, const FaceBranches& found) {
    borders_ = borders;
    for (const BranchPtr& border : borders) {
      for (Segment& segment : cut(border)) {
        const bool is_outline =
            segment.status == Status::collapsed || examine_sides(segment, found);
        if (is_outline) section_.segments.push_back(std::move(segment));
      }
    }
  }

  void add_branch(const BranchPtr& branch) {
    for (Segment& segment : cut(branch)) {
      if (branch->is_transversal()) segment.sides.set();
      if (segment.status == Status::collapsed || (classify(segment) && close_ends(segment)))
        section_.segments.push_back(std::move(segment));
    }
  }

  // An edge that is proved to cross the other face, where no branch passes, shows that one was
  // missed. But beside a vertex or a singular point the faces may only touch, and so may a face
  // whose loose edge grazes the other.
  void check_crossings() {
    for (std::size_t i = 0; i < section_.nodes.size(); ++i) {
      const Node& node = section_.nodes[i];
      const bool grazes =
          node.tolerance > section_.tolerance && node.spread > kUnknownSpread * node.tolerance;
      const auto is_beside = [&](const Node& other) {
        return &other != &node && length(other.point - node.point) <=
                                      kNodeReach * other.tolerance + other.spread + node.spread;
      };
      if (node.is_crossing && !linked_.contains(i) && !grazes &&
          std::ranges::none_of(section_.nodes, is_beside))
        section_.pending.push_back(widened(box_of(node.point), node.spread));
    }
  }

 private:
  struct Cut {
    double t;
    std::optional<std::size_t> node;
  };

  // Whether two points are in one region of contact: close together, or with both surfaces near the
  // point between them.
  bool are_linked(const Vec3& one, const Vec3& other, double reach) {
    return length(one - other) <= reach ||
           std::ranges::all_of(section_.faces, [&](SectionFace& face) {
             return face.foot(0.5 * (one + other), reach).has_value();
           });
  }

  std::vector<Cut> cuts_of(const Branch& branch) {
    std::vector<Cut> cuts;
    const Interval range = branch.range();
    for (std::size_t i = 0; i < section_.nodes.size(); ++i) {
      const Node& node = section_.nodes[i];
      const double reach = kNodeReach * node.tolerance + branch.deviation();
      const std::optional<double> t = branch.nearest(node.point, reach + 2 * node.spread);
      if (!t || !are_linked(node.point, branch.point(*t), reach)) continue;
      cuts.push_back({*t, i});
      linked_.insert(i);
      // A branch may come back to the node at which it starts.
      const double other_end = *t < range.middle() ? range.high : range.low;
      if (!branch.is_closed() && std::isfinite(other_end) &&
          length(branch.point(other_end) - node.point) <= reach)
        cuts.push_back({other_end, i});
    }
    std::ranges::stable_sort(cuts, {}, &Cut::t);
    return cuts;
  }

  std::vector<Segment> cut(const BranchPtr& branch) {
    std::vector<Cut> cuts = cuts_of(*branch);
    const Interval range = branch->range();
    if (branch->is_closed() && !cuts.empty()) {
      cuts.push_back({cuts[0].t + range.width(), cuts[0].node});
    } else {
      cuts.insert(cuts.begin(), {range.low, std::nullopt});
      cuts.push_back({range.high, std::nullopt});
    }
    std::vector<Segment> segments;
    for (std::size_t i = 1; i < cuts.size(); ++i) {
      Segment segment{branch, {cuts[i - 1].t, cuts[i].t}, {cuts[i - 1].node, cuts[i].node}};
      const double size = branch->chords_of(segment.range);
      const bool is_between_nodes = segment.nodes[0] && segment.nodes[1];
      // The point of a grazing contact is found only to a small share of its spread.
      constexpr double kShareOfSpread = 0.01;
      if (size <= 2 * largest(segment, &Node::tolerance) +
                      kShareOfSpread * largest(segment, &Node::spread)) {
        if (!is_between_nodes) continue;
        segment.status = Status::collapsed;
      }
      if (is_between_nodes || !branch->is_border() || std::isinf(size))
        segments.push_back(std::move(segment));
    }
    return segments;
  }

  [[nodiscard]] double largest(const Segment& segment, double Node::* member) const {
    double result = 0;
    for (const std::optional<std::size_t>& node : segment.nodes) {
      if (node) result = std::max(result, section_.nodes[*node].*member);
    }
    return result;
  }

  // False if the segment is trimmed away, or if an edge stands for it.
  bool classify(Segment& segment) {
    const Branch& branch = *segment.branch;
    const Vec3 point = branch.point(inner_point_of(segment.range));
    const double slack = largest(segment, &Node::tolerance);
    for (SectionFace& face : section_.faces) {
      const std::optional<Foot> foot =
          face.foot(point, kNodeReach * section_.tolerance + branch.deviation() + slack);
      if (!foot) return false;
      if (face.holds(*foot, 0)) continue;
      if (!segment.nodes[0] || !segment.nodes[1] || !face.holds(*foot, kNodeReach * slack))
        return false;
      segment.status = Status::doubtful;
    }
    return std::ranges::none_of(borders_, [&](const BranchPtr& border) {
      // Beside a tangent edge, the surfaces stay within the tolerance for about its root.
      const double reach = kNodeReach * border->deviation();
      const double widest =
          std::min(4 * std::sqrt(reach * size_), branch.chords_of(segment.range) / 4);
      const std::optional<double> t = border->nearest(point, std::max(reach, widest));
      return t && border->range().low < *t && *t < border->range().high &&
             are_linked(point, border->point(*t), reach);
    });
  }

  // A branch runs on a little past a face, where the trimming may fall short of the edge. Such a
  // stub is dropped. Any other end without a node means that something was missed.
  bool close_ends(Segment& segment) {
    const Branch& branch = *segment.branch;
    const bool has_node = segment.nodes[0] || segment.nodes[1];
    if (segment.nodes[0] && segment.nodes[1]) return true;
    constexpr double kShareOfSize = 1e-5;  // Ten times the margin of a face's ranges.
    const double stub = kUnknownSpread * largest(segment, &Node::tolerance) +
                        4 * largest(segment, &Node::spread) + kShareOfSize * size_;
    if (!branch.is_closed() && branch.chords_of(segment.range) <= stub &&
        (has_node || is_near_node(segment)))
      return false;
    for (std::size_t k = 0; k < 2; ++k) {
      const double t = k == 0 ? segment.range.low : segment.range.high;
      if (segment.nodes[k] || std::isinf(t)) continue;
      segment.nodes[k] = section_.nodes.size();
      section_.nodes.push_back({branch.point(t), section_.tolerance});
      if (!branch.is_closed()) section_.pending.push_back(widened(box_of(branch.point(t)), stub));
    }
    return true;
  }

  [[nodiscard]] bool is_near_node(const Segment& segment) const {
    const Vec3 point = segment.branch->point(segment.range.middle());
    return std::ranges::any_of(section_.nodes, [&](const Node& node) {
      return length(node.point - point) <= kUnknownSpread * node.tolerance + node.spread;
    });
  }

  // How a face goes on to the two sides of a border.
  struct Flanks {
    Vec3 normal;
    Vec3 across;
    std::bitset<2> is_held;  // Along `across`, and against it.
  };

  static Flanks flanks_of(SectionFace& face, const Segment& segment, const Vec3& normal_like) {
    const Branch& border = *segment.branch;
    const double t = inner_point_of(segment.range);
    const Vec3 point = border.point(t);
    const std::optional<Foot> foot = face.foot(point, kNodeReach * border.deviation());
    if (!foot) return {};
    constexpr double kStep = 1e-4;
    const Vec3 tangent = border.point(t + kStep * std::min(segment.range.width(), 1.0)) - point;
    const Vec3 normal = dot(foot->normal, normal_like) < 0 ? -foot->normal : foot->normal;
    const Vec3 across = cross(normal, tangent) / length(cross(normal, tangent));
    // Clear of the tolerance, and yet within any face that is more than a sliver.
    return {normal, across, face.sides_held(*foot, across, 4 * kNodeReach * border.deviation())};
  }

  // Tells whether a border crosses the other face, or outlines a shared region. False for a seam or
  // another edge inside such a region.
  bool examine_sides(Segment& segment, const FaceBranches& found) {
    const Vec3 point = segment.branch->point(inner_point_of(segment.range));
    const bool is_transversal = std::ranges::any_of(found.branches, [&](const BranchPtr& branch) {
      return branch->is_transversal() &&
             branch->nearest(point, kNodeReach * segment.branch->deviation());
    });
    if (!is_transversal && !found.coincide()) return true;
    // Any direction that no designer chooses makes all pairs of faces name the two sides alike.
    constexpr Vec3 kUp{0.31, 0.57, 0.76};
    const Flanks a = flanks_of(section_.faces[0], segment, kUp);
    const Flanks b = flanks_of(section_.faces[1], segment, found.coincide() ? a.normal : kUp);
    if (found.coincide()) {
      section_.overlap = section_.overlap || (a.is_held & b.is_held).any();
      return !(a.is_held & b.is_held).all();
    }
    const Flanks& whole = a.is_held.all() ? a : b;
    const Flanks& other = a.is_held.all() ? b : a;
    for (std::size_t k = 0; k < 2 && whole.is_held.all(); ++k) {
      if (other.is_held[k]) segment.sides.set(dot(other.across, whole.normal) > 0 ? k : 1 - k);
    }
    return true;
  }

  FaceSection& section_;
  double size_ = 0;  // Of the larger face that has an end.
  std::vector<BranchPtr> borders_;
  std::set<std::size_t> linked_;  // The nodes that some branch passes.
};

}  // namespace

std::optional<std::array<Foot, 2>> FaceSection::feet_of(const Vec3& point, double slack) {
  std::array<Foot, 2> feet;
  for (std::size_t i = 0; i < 2; ++i) {
    const std::optional<Foot> foot = faces[i].foot(point, 2 * slack);
    if (!foot || !faces[i].holds(*foot, slack)) return std::nullopt;
    feet[i] = *foot;
  }
  return feet;
}

void trim_section(FaceSection& section, const Box3& region, std::span<const BorderHits* const> hits,
                  solver::Budget& budget) {
  std::vector<BranchPtr> borders;
  for (const BorderHits* of_edge : hits)
    std::ranges::copy(of_edge->overlaps, std::back_inserter(borders));
  const double loose = tolerance_of_tangency(section, borders);
  FaceBranches found = find_branches(section.faces, region, {loose, section.precision}, budget);
  if (!found.pending.empty() && loose > section.tolerance)
    found = find_branches(section.faces, region, {section.tolerance, section.precision}, budget);
  section.pending = found.pending;
  section.nodes = found.singular_points;
  for (const BorderHits* of_edge : hits) {
    std::ranges::copy(of_edge->nodes, std::back_inserter(section.nodes));
    std::ranges::copy(of_edge->pending, std::back_inserter(section.pending));
  }
  Trimmer trimmer(section);
  trimmer.widen_stray_nodes(found.branches);
  trimmer.add_vertices(region);
  trimmer.add_borders(borders, found);
  for (const BranchPtr& branch : found.branches) trimmer.add_branch(branch);
  trimmer.check_crossings();
  // A shared region need not have an edge on its outline. But the anchor of a primitive may lie on
  // the edge of two faces that only abut.
  if (section.overlap || (found.coincides_wholly && !section.nodes.empty())) return;
  section.overlap = std::ranges::any_of(found.shared_points, [&](const Vec3& point) {
    return section.feet_of(point, section.tolerance).has_value();
  });
}

}  // namespace rootbox::adapters
