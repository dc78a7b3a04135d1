// A bounding volume hierarchy of axis-aligned boxes, and the volumes with which to query it.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "bezier/patch.hpp"
#include "spatial/isometry.hpp"

namespace rootbox::solver {

/// A box as centre ± extent, the form in which separating axes are cheapest to test.
struct CentredBox {
  Vec3 centre;
  Vec3 extent;

  /// Holds `box`, which is bounded, with room for the rounding of a query's test.
  static CentredBox around(const Box3& box);

  /// Holds the image of this box.
  [[nodiscard]] CentredBox moved(const Isometry& by) const {
    const Vec3 size = abs(centre) + extent;
    const double error = by.error_within(size.x + size.y + size.z);
    return {by.point(centre), by.extent(extent) + Vec3{error, error, error}};
  }
  [[nodiscard]] Box3 bounds() const { return box_of(centre) + Interval(-1, 1) * box_of(extent); }

  /// A lower bound on the distance.
  [[nodiscard]] double distance_to(const Vec3& point) const {
    constexpr double kShortfall = 1 - 16 * kRoundoff;  // Covers the rounding below.
    return kShortfall * length(max(kShortfall * abs(point - centre) - extent, Vec3{}));
  }
  /// False only if the two are disjoint.
  [[nodiscard]] bool may_meet(const CentredBox& other) const {
    const Vec3 apart = abs(centre - other.centre) - extent - other.extent;
    return !(std::max(std::max(apart.x, apart.y), apart.z) > 0);
  }
  [[nodiscard]] double distance_to(const CentredBox& other) const {
    return CentredBox{centre, extent + other.extent}.distance_to(other.centre);
  }
};

/// Holds everything within a margin of a Bézier curve or point: the intersection of its box with a
/// fat line round its chord. The fat line keeps a long slanted curve away from most boxes.
class FatLine {
 public:
  FatLine(const Patch& curve, double margin);

  [[nodiscard]] Box3 bounds() const { return box_.bounds(); }
  /// Holds the image of all that this holds.
  [[nodiscard]] FatLine moved(const Isometry& by) const;

  /// A separating-axis test. False only if the two are disjoint.
  [[nodiscard]] bool may_meet(const CentredBox& box) const {
    const Vec3 apart = abs(box.centre - box_.centre) - box.extent - box_.extent;
    const Vec3 e = box.extent + thickness_;
    const Vec3 h = abs(half_chord_);
    const Vec3 moment = abs(cross(box.centre - middle_, half_chord_));
    const Vec3 room{e.y * h.z + e.z * h.y, e.z * h.x + e.x * h.z, e.x * h.y + e.y * h.x};
    // One branch, since each of six would be hard to predict.
    const Vec3 excess = max(apart, moment - room);
    return !(std::max(std::max(excess.x, excess.y), excess.z) > 0);
  }

 private:
  CentredBox box_;
  Vec3 middle_;
  Vec3 half_chord_;
  Vec3 thickness_;
};

class BoundingHierarchy {
 public:
  BoundingHierarchy() = default;
  /// The boxes must be bounded.
  explicit BoundingHierarchy(std::span<const Box3> boxes);

  /// Calls `visit(index)` for each box that `may_meet(CentredBox)` does not rule out.
  template <class Test, class Visit>
  void find(Test may_meet, Visit visit) const {
    for (std::size_t i = 0; i < nodes_.size();) {
      const Node& node = nodes_[i];
      if (!may_meet(node.box)) {
        i += node.size;
        continue;
      }
      if (node.size == 1) visit(std::size_t{node.item});
      ++i;
    }
  }

  /// Calls `visit(index)` for each box within `reach()` of the point. The reach may shrink
  /// meanwhile. Nearer boxes come first, so that the reach shrinks early.
  template <class Reach, class Visit>
  void find_near(const Vec3& point, Reach reach, Visit visit) const {
    if (nodes_.empty()) return;
    struct Waiting {
      std::size_t node;
      double distance;
    };
    // The stack is sorted up to this height. Above it the walk is depth first, and so stays low.
    constexpr std::size_t kMostSorted = 48;
    constexpr std::size_t kMostDepth = 96;  // Deeper than a tree of 2^32 boxes.
    std::array<Waiting, kMostSorted + kMostDepth> stack;
    std::size_t count = 0;
    const auto push = [&](const Waiting& waiting) {
      if (waiting.distance > reach()) return;
      std::size_t place = count++;
      for (; count < kMostSorted && place > 0 && stack[place - 1].distance < waiting.distance;
           --place)
        stack[place] = stack[place - 1];
      stack[place] = waiting;
    };
    push({0, nodes_[0].box.distance_to(point)});
    while (count > 0) {
      const auto [node, distance] = stack[--count];
      if (distance > reach()) continue;
      if (nodes_[node].size == 1) {
        visit(std::size_t{nodes_[node].item});
        continue;
      }
      const std::size_t second = node + 1 + nodes_[node + 1].size;
      const Waiting left{node + 1, nodes_[node + 1].box.distance_to(point)};
      const Waiting right{second, nodes_[second].box.distance_to(point)};
      const bool is_left_first = left.distance <= right.distance;
      push(is_left_first ? right : left);
      push(is_left_first ? left : right);
    }
  }

  /// Calls `visit(index, other_index)` for each box of this hierarchy and each box of `other` that
  /// are within `reach()` of each other. Nearer pairs come first, so that the reach shrinks
  /// early. If there is a motion, it takes `other` into the frame of this one.
  template <class Reach, class Visit>
  void find_pairs(const BoundingHierarchy& other, Reach reach, Visit visit,
                  const Isometry* motion = nullptr) const {
    if (nodes_.empty() || other.nodes_.empty()) return;
    const auto box_of_other = [&](std::size_t node) {
      return motion != nullptr ? other.nodes_[node].box.moved(*motion) : other.nodes_[node].box;
    };
    std::vector<NodePair> waiting;  // A heap, with the nearest on top.
    for (NodePair pair = pair_of({0, 0}, box_of_other(0)); pair.distance <= reach();) {
      descend(other, box_of_other, reach, visit, pair, waiting);
      if (waiting.empty()) return;
      std::ranges::pop_heap(waiting, std::greater<>(), &NodePair::distance);
      pair = waiting.back();
      waiting.pop_back();
    }
  }

 private:
  // Nodes are in depth-first order, so skipping a subtree needs no stack.
  struct Node {
    CentredBox box;
    std::uint32_t size = 1;  // Of the subtree.
    std::uint32_t item = 0;
  };
  struct Entry;
  struct NodePair {
    std::array<std::size_t, 2> nodes;
    CentredBox other_box;
    double distance;
  };

  [[nodiscard]] NodePair pair_of(std::array<std::size_t, 2> nodes, const CentredBox& other) const {
    return {nodes, other, nodes_[nodes[0]].box.distance_to(other)};
  }

  // Visits the leaves below that are as near as this pair, and leaves the others waiting.
  template <class BoxOfOther, class Reach, class Visit>
  void descend(const BoundingHierarchy& other, BoxOfOther box_of_other, Reach& reach, Visit& visit,
               const NodePair& pair, std::vector<NodePair>& waiting) const {
    const auto [i, j] = pair.nodes;
    const Node& a = nodes_[i];
    const Node& b = other.nodes_[j];
    if (a.size == 1 && b.size == 1) return visit(std::size_t{a.item}, std::size_t{b.item});
    const bool opens_a = b.size == 1 || (a.size > 1 && dot(a.box.extent, a.box.extent) >
                                                           dot(b.box.extent, b.box.extent));
    const auto child = [&](std::size_t skipped) {
      return opens_a ? pair_of({i + 1 + skipped, j}, pair.other_box)
                     : pair_of({i, j + 1 + skipped}, box_of_other(j + 1 + skipped));
    };
    const std::array parts{child(0), child((opens_a ? nodes_[i + 1] : other.nodes_[j + 1]).size)};
    // The distance of their centres orders boxes that overlap.
    const auto rank = [&](const NodePair& part) {
      const Vec3 apart = nodes_[part.nodes[0]].box.centre - part.other_box.centre;
      return dot(apart, apart);
    };
    const std::size_t first = rank(parts[1]) < rank(parts[0]) ? 1 : 0;
    for (const std::size_t k : {first, 1 - first}) {
      if (parts[k].distance > reach()) continue;
      if (parts[k].distance <= pair.distance) {
        descend(other, box_of_other, reach, visit, parts[k], waiting);
      } else {
        waiting.push_back(parts[k]);
        std::ranges::push_heap(waiting, std::greater<>(), &NodePair::distance);
      }
    }
  }

  static std::size_t divide(std::span<Entry> entries);
  Box3 build(std::span<Entry> entries, std::span<const Box3> boxes);

  std::vector<Node> nodes_;
};

}  // namespace rootbox::solver
