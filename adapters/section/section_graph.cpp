#include "section/section_graph.hpp"

#include <algorithm>
#include <map>

#include "algebra/disjoint_sets.hpp"

namespace rootbox::adapters {
namespace {

using solver::CentredBox;
using Status = Segment::Status;

class GraphBuilder {
 public:
  explicit GraphBuilder(std::span<FaceSection> sections) : sections_(sections), vertices_(0) {
    for (std::size_t pair = 0; pair < sections.size(); ++pair) {
      for (Segment& segment : sections[pair].segments) {
        for (std::optional<std::size_t>& node : segment.nodes) {
          if (node) *node += nodes_.size();
        }
        segment.pair = pair;
        segments_.push_back(std::move(segment));
      }
      std::ranges::copy(sections[pair].nodes, std::back_inserter(nodes_));
      pairs_.resize(nodes_.size(), pair);
    }
    add_ends();
  }

  SectionGraph build() && {
    drop_idle_nodes();
    merge_nodes();
    split_at_junctions();
    drop_repeats();
    close_gaps();
    SectionGraph graph{{}, std::vector<double>(nodes_.size()), isolated_points()};
    for (std::size_t i = 0; i < nodes_.size(); ++i) {
      double& uncertainty = graph.uncertainties[vertices_.representative(i)];
      uncertainty = std::max(uncertainty, nodes_[i].uncertainty);
    }
    graph.segments = std::move(segments_);
    return graph;
  }

 private:
  // A node lies on an edge, which may stray from its face. So the curves of two mated faces can end
  // together although their nodes are apart, and each end gets a node of its own too.
  void add_ends() {
    first_end_ = nodes_.size();
    std::vector<std::size_t> owners;
    for (const Segment& segment : segments_) {
      for (std::size_t k = 0; k < 2; ++k) {
        const std::optional<std::size_t> owner = segment.nodes[k];
        if (!owner || segment.status != Status::inside) continue;
        Node end = nodes_[*owner];
        end.point = segment.branch->point(k == 0 ? segment.range.low : segment.range.high);
        if (length(end.point - nodes_[*owner].point) <= end.tolerance / 2) continue;
        owners.push_back(*owner);
        nodes_.push_back(end);
        pairs_.push_back(segment.pair);
      }
    }
    vertices_ = solver::DisjointSets(nodes_.size());
    for (std::size_t i = 0; i < owners.size(); ++i) vertices_.join(owners[i], first_end_ + i);
  }

  // Most nodes are trimmed away. The others end a segment, or lie on both faces.
  void drop_idle_nodes() {
    std::vector<bool> is_used(nodes_.size());
    for (const Segment& segment : segments_) {
      for (const std::optional<std::size_t>& node : segment.nodes) {
        if (node) is_used[*node] = true;
      }
    }
    std::vector<Box3> boxes;
    for (std::size_t i = 0; i < nodes_.size(); ++i) {
      if (i < first_end_ && !is_used[i] && !feet_of(i)) continue;
      active_.push_back(i);
      boxes.push_back(widened(box_of(nodes_[i].point), 2 * nodes_[i].tolerance));
    }
    hierarchy_ = solver::BoundingHierarchy(boxes);
  }

  std::optional<std::array<Foot, 2>> feet_of(std::size_t node) {
    return sections_[pairs_[node]].feet_of(nodes_[node].point, nodes_[node].tolerance);
  }

  template <class Visit>
  void for_each_node_in(const Box3& box, Visit visit) const {
    const bool is_endless = !is_bounded(box);
    const CentredBox centred = is_endless ? CentredBox() : CentredBox::around(box);
    hierarchy_.find(
        [&](const CentredBox& other) { return is_endless || centred.distance_to(other) == 0; },
        [&](std::size_t k) { visit(active_[k]); });
  }

  void merge_nodes() {
    for (const std::size_t i : active_) {
      for_each_node_in(widened(box_of(nodes_[i].point), nodes_[i].tolerance), [&](std::size_t j) {
        if (length(nodes_[i].point - nodes_[j].point) <= nodes_[i].tolerance + nodes_[j].tolerance)
          vertices_.join(i, j);
      });
    }
    for (const Segment& segment : segments_) {
      if (segment.status == Status::collapsed)
        vertices_.join(segment.nodes[0].value_or(0), segment.nodes[1].value_or(0));
    }
    // A segment from a vertex back to itself is a loop only if it leaves the vertex.
    constexpr double kShortestLoop = 16;  // In tolerances.
    std::erase_if(segments_, [&](const Segment& segment) {
      const auto& [from, to] = segment.nodes;
      return from && to && vertices_.representative(*from) == vertices_.representative(*to) &&
             (segment.status == Status::collapsed ||
              segment.branch->chords_of(segment.range) <=
                  kShortestLoop * std::max(nodes_[*from].tolerance, nodes_[*to].tolerance));
    });
    for (Segment& segment : segments_) {
      for (std::optional<std::size_t>& node : segment.nodes) {
        if (node) node = vertices_.representative(*node);
      }
    }
  }

  // The vertices that lie within a segment, by rising parameter.
  std::vector<std::pair<double, std::size_t>> junctions_on(const Segment& segment) {
    const Branch& branch = *segment.branch;
    std::vector<std::pair<double, std::size_t>> found;
    for_each_node_in(widened(branch.bounds(segment.range), branch.deviation()), [&](std::size_t i) {
      const std::size_t vertex = vertices_.representative(i);
      if (vertex == segment.nodes[0] || vertex == segment.nodes[1] ||
          std::ranges::count(found, vertex, &std::pair<double, std::size_t>::second) > 0)
        return;
      std::optional<double> t =
          branch.nearest(nodes_[i].point, 2 * nodes_[i].tolerance + branch.deviation());
      if (t && branch.is_closed() && *t < segment.range.low) *t += branch.range().width();
      if (t && segment.range.low < *t && *t < segment.range.high) found.emplace_back(*t, vertex);
    });
    std::ranges::sort(found);
    return found;
  }

  // Where the curves of mated faces run together for a part of their length, both get the same
  // ends.
  void split_at_junctions() {
    std::vector<Segment> parts;
    for (Segment& segment : segments_) {
      for (const auto& [t, vertex] : junctions_on(segment)) {
        const double least = 2 * nodes_[vertex].tolerance;
        const bool is_at_start = segment.branch->chords_of({segment.range.low, t}) <= least;
        if (is_at_start || segment.branch->chords_of({t, segment.range.high}) <= least) {
          vertices_.join(vertex, segment.nodes[is_at_start ? 0 : 1].value_or(vertex));
          continue;
        }
        parts.push_back(segment);
        parts.back().range.high = segment.range.low = t;
        parts.back().nodes[1] = segment.nodes[0] = vertex;
      }
      parts.push_back(std::move(segment));
    }
    segments_ = std::move(parts);
    merge_nodes();
  }

  [[nodiscard]] bool is_repeat(const Segment& segment, const Segment& kept) const {
    const Branch& other = *kept.branch;
    const double reach =
        2 * sections_[segment.pair].tolerance + segment.branch->deviation() + other.deviation();
    const Interval range = intersection(
        segment.range,
        widened(Interval(std::clamp(0.0, segment.range.low, segment.range.high)), kEndlessSize));
    return std::ranges::all_of(std::array{0.37, 0.61}, [&](double share) {
      const std::optional<double> t =
          other.nearest(segment.branch->point(std::lerp(range.low, range.high, share)), reach);
      return t && (kept.range.contains(*t) ||
                   (other.is_closed() && kept.range.contains(*t + other.range().width())));
    });
  }

  // The outline of a shared region is kept before other copies.
  void drop_repeats() {
    const auto rank = [&](const Segment& segment) {
      return std::tuple(segment.status, !sections_[segment.pair].overlap);
    };
    std::ranges::stable_sort(segments_, {}, rank);
    std::multimap<std::array<std::optional<std::size_t>, 2>, std::size_t> by_ends;
    std::vector<Segment> kept;
    for (Segment& segment : segments_) {
      std::array ends = segment.nodes;
      std::ranges::sort(ends);
      const auto [first, last] = by_ends.equal_range(ends);
      const auto same = std::find_if(
          first, last, [&](const auto& known) { return is_repeat(segment, kept[known.second]); });
      if (same != last) {
        kept[same->second].sides |= segment.sides;
        continue;
      }
      by_ends.emplace(ends, kept.size());
      kept.push_back(std::move(segment));
    }
    segments_ = std::move(kept);
  }

  // Doubtful segments count where they link two vertices at which an odd number of curves end.
  void close_gaps() {
    degrees_.assign(nodes_.size(), 0);
    solver::DisjointSets chains(nodes_.size());
    const auto count = [&](const Segment& segment) {
      for (const std::optional<std::size_t>& node : segment.nodes) {
        if (node) ++degrees_[*node];
      }
    };
    for (const Segment& segment : segments_) {
      if (segment.status == Status::inside) count(segment);
    }
    const auto ends_of = [](const Segment& s) {
      return std::pair(s.nodes[0].value_or(0), s.nodes[1].value_or(0));
    };
    for (const Segment& segment : segments_) {
      const auto [from, to] = ends_of(segment);
      if (segment.status == Status::doubtful) chains.join(from, to);
    }
    std::vector<int> free_ends(nodes_.size());
    for (std::size_t i = 0; i < nodes_.size(); ++i)
      free_ends[chains.representative(i)] += degrees_[i] % 2;
    std::erase_if(segments_, [&](const Segment& segment) {
      if (segment.status != Status::doubtful) return false;
      if (free_ends[chains.representative(ends_of(segment).first)] < 2) return true;
      count(segment);
      return false;
    });
    std::ranges::stable_sort(segments_, {}, &Segment::pair);
  }

  // A tangency is found by the surfaces and by each edge that passes through its spread.
  std::vector<IsolatedPoint> isolated_points() {
    std::vector<std::size_t> alone;
    std::ranges::copy_if(active_, std::back_inserter(alone),
                         [&](std::size_t i) { return degrees_[vertices_.representative(i)] == 0; });
    std::vector<IsolatedPoint> points;
    std::vector<bool> is_reported(nodes_.size());
    for (const std::size_t i : alone) {
      if (is_reported[vertices_.representative(i)] || sections_[pairs_[i]].overlap) continue;
      const std::optional<std::array<Foot, 2>> feet = feet_of(i);
      if (!feet) continue;
      bool is_on_curve = false;
      for_each_node_in(widened(box_of(nodes_[i].point), 2 * nodes_[i].spread + nodes_[i].tolerance),
                       [&](std::size_t j) {
                         is_reported[vertices_.representative(j)] = true;
                         is_on_curve = is_on_curve || degrees_[vertices_.representative(j)] > 0;
                       });
      if (!is_on_curve) points.push_back({pairs_[i], *feet});
    }
    return points;
  }

  std::span<FaceSection> sections_;
  std::vector<Node> nodes_;
  std::size_t first_end_ = 0;        // From here on, the nodes are the ends of segments.
  std::vector<std::size_t> pairs_;   // Of each node.
  std::vector<std::size_t> active_;  // The nodes that are not trimmed away.
  solver::BoundingHierarchy hierarchy_;
  solver::DisjointSets vertices_;
  std::vector<Segment> segments_;
  std::vector<int> degrees_;
};

}  // namespace

SectionGraph join_sections(std::span<FaceSection> sections) {
  return GraphBuilder(sections).build();
}

}  // namespace rootbox::adapters
