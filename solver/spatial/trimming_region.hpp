// Point-in-region tests against a face's trimming loops, by the parity of a ray's crossings.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "bezier/patch.hpp"
#include "spatial/bounding_hierarchy.hpp"

namespace rootbox::solver {

enum class Side : std::uint8_t { inside, outside, boundary };

/// The part of the plane z = 0 that closed loops of Bézier curves enclose an odd number of times.
class TrimmingRegion {
 public:
  /// Each loop lists its curves head to tail. A straight line closes each gap between them.
  explicit TrimmingRegion(std::vector<std::vector<Patch>> loops);

  /// `inside` and `outside` are proved for the whole box. `boundary` means that a loop passes
  /// through the box, or misses it by no more than about the box's size or a rounding error.
  [[nodiscard]] Side locate(Interval x, Interval y) const;

 private:
  // Neighbouring arcs share these computed ends to the last bit, so no ray slips between them.
  struct Arc {
    Patch curve;
    Vec3 from;
    Vec3 to;
  };
  class Ray;

  void find_inner_box(std::span<const Box3> boxes);

  std::vector<Arc> arcs_;
  // A large box that no arc comes near. It covers nearly all of many faces, and needs no ray.
  std::array<Interval, 2> inner_box_{Interval::empty(), Interval::empty()};
  Side side_of_inner_box_ = Side::boundary;
  BoundingHierarchy hierarchy_;
};

}  // namespace rootbox::solver
