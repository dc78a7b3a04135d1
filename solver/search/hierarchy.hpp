// A bounding hierarchy over boxes, and the shapes with which to probe it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "polynomial/patch.hpp"

namespace rootbox::solver {

/// A box as centre ± extent, the form in which separating axes are cheapest to test.
struct CentredBox {
  Vec3 centre;
  Vec3 extent;

  /// Holds `box`, which is bounded, with room for the rounding of a probe's test.
  static CentredBox around(const Box3& box);

  /// No point of the box is nearer.
  [[nodiscard]] double distance_to(const Vec3& point) const {
    constexpr double kShortfall = 1 - 16 * kRoundoff;
    return kShortfall * length(max(kShortfall * abs(point - centre) - extent, Vec3{}));
  }
};

/// Holds everything within a margin of a Bézier curve or point: its box, cut down to a sleeve round
/// its chord, which is what keeps a long slanted line away from most boxes.
class Sleeve {
 public:
  Sleeve(const Patch& curve, double margin);

  [[nodiscard]] Box3 bounds() const {
    return box_of(box_.centre) + Interval(-1, 1) * box_of(box_.extent);
  }

  /// False only if the two are disjoint.
  [[nodiscard]] bool may_meet(const CentredBox& box) const {
    const Vec3 apart = abs(box.centre - box_.centre) - box.extent - box_.extent;
    if (apart.x > 0 || apart.y > 0 || apart.z > 0) return false;
    const Vec3 e = box.extent + thickness_;
    const Vec3 h = abs(half_chord_);
    const Vec3 moment = abs(cross(box.centre - middle_, half_chord_));
    return !(moment.x > e.y * h.z + e.z * h.y || moment.y > e.z * h.x + e.x * h.z ||
             moment.z > e.x * h.y + e.y * h.x);
  }

 private:
  CentredBox box_;
  Vec3 middle_;
  Vec3 half_chord_;
  Vec3 thickness_;
};

class Hierarchy {
 public:
  Hierarchy() = default;
  /// The boxes must be bounded.
  explicit Hierarchy(std::span<const Box3> boxes);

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

  /// Calls `visit(index)` for each box within `reach()` of the point, which may shrink on the way.
  /// Nearer subtrees come first.
  template <class Reach, class Visit>
  void find_near(const Vec3& point, Reach reach, Visit visit, std::size_t root = 0) const {
    if (nodes_.empty() || nodes_[root].box.distance_to(point) > reach()) return;
    if (nodes_[root].size == 1) return visit(std::size_t{nodes_[root].item});
    std::size_t first = root + 1;
    std::size_t second = first + nodes_[first].size;
    if (nodes_[second].box.distance_to(point) < nodes_[first].box.distance_to(point))
      std::swap(first, second);
    find_near(point, reach, visit, first);
    find_near(point, reach, visit, second);
  }

 private:
  // Nodes are in depth-first order, so skipping a subtree needs no stack.
  struct Node {
    CentredBox box;
    std::uint32_t size = 1;  // Of the subtree.
    std::uint32_t item = 0;
  };
  struct Entry;

  Box3 build(std::span<Entry> entries, std::span<const Box3> boxes);

  std::vector<Node> nodes_;
};

}  // namespace rootbox::solver
