// Point-in-region tests against a face's trimming loops, by the parity of a ray's crossings.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "bezier/patch.hpp"

namespace rootbox::solver {

enum class Side : std::uint8_t { inside, outside, boundary };

/// Closed loops in the plane z = 0, given curve by curve, head to tail. A straight line closes each
/// gap between two curves. An `error` bounds the distance from the exact curve.
class TrimmingLoops {
 public:
  /// A segment, a Bézier curve, or a part of one quadrant of a circle. Neighbours share their
  /// computed ends to the last bit, so no ray slips between them.
  struct Arc {
    enum class Kind : std::uint8_t { segment, left_of_centre, right_of_centre, bezier };

    Kind kind = Kind::segment;
    std::uint32_t curve = 0;  ///< The index of a Bézier curve.
    Vec3 from;
    Vec3 to;
    double error = 0;
    Vec3 centre{};
    double radius = 0;
  };

  explicit TrimmingLoops(std::size_t expected_arcs = 0) { arcs_.reserve(expected_arcs); }

  void add_segment(const Vec3& from, const Vec3& to, double error);
  /// The angles are from the x axis, and may run either way.
  void add_circular_arc(const Vec3& centre, double radius, double from, double to, double error);
  void add_curve(Patch curve);
  void close_loop();

 private:
  friend class TrimmingRegion;

  void add(Arc arc);
  [[nodiscard]] std::size_t loop_start() const { return ends_.empty() ? 0 : ends_.back(); }

  std::vector<Arc> arcs_;
  std::vector<Patch> curves_;
  std::vector<std::size_t> ends_;  // Of each loop, in `arcs_`.
};

/// The part of the plane that the loops enclose an odd number of times.
class TrimmingRegion {
 public:
  explicit TrimmingRegion(TrimmingLoops loops);

  /// `inside` and `outside` are proved for the whole box. `boundary` means that a loop passes
  /// through the box, or misses it by no more than about the box's size or a rounding error.
  [[nodiscard]] Side locate(Interval x, Interval y) const;

 private:
  // The box round some whole loops, or round consecutive arcs of one (a strip tree; Ballard 1981).
  // Nodes are in depth-first order.
  struct Node {
    Interval x = Interval::empty();
    Interval y = Interval::empty();
    double from_y = 0;  // Equal to `to_y` for whole loops.
    double to_y = 0;
    std::uint32_t size = 1;  // Of the subtree.
    std::uint32_t arc = 0;
  };

  void add_loops(std::span<Node> loops);
  void add_chain(std::size_t first, std::size_t end);
  void enclose_children(std::size_t node);

  TrimmingLoops loops_;
  std::vector<Node> nodes_;
};

}  // namespace rootbox::solver
