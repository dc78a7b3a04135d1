// The solutions that the search of a system has recorded, and their merging, so that each root is
// reported once.
#pragma once

#include <cstddef>
#include <vector>

#include "interval/box.hpp"
#include "rootbox/solver.hpp"

namespace rootbox::solver {

/// A box round one proved root, or round an unresolved cluster.
struct RootEnclosure {
  RootStatus status = RootStatus::unresolved;
  Point point;
  Box box;
  /// The uniqueness region, in which no other root lies. Empty if none is known.
  Box region;
};

rootbox::Box to_public_box(const Box& box);

class SolutionSet {
 public:
  explicit SolutionSet(double tolerance) : tolerance_(tolerance) {}

  /// Adds a root that is proved to be the only one in its region.
  void add(RootEnclosure root) { isolated_.push_back(std::move(root)); }
  /// Adds a box that is too small to split, and neither excluded nor proved.
  void add_undecided(const Box& box);

  /// Adds a box of a cover. An inner box consists of solutions only.
  void add_cover(const Box& box, bool is_inner) {
    cover_.push_back({to_public_box(box), is_inner});
  }
  /// Adds a box that was not searched: it lies too far out, or a limit was reached.
  void add_pending(const Box& box) { pending_.push_back(to_public_box(box)); }
  /// Adds what a later part of the search found.
  void append(SolutionSet later);

  [[nodiscard]] std::size_t size() const {
    return isolated_.size() + undecided_.size() + cover_.size() + pending_.size();
  }
  /// How many boxes went into `add_undecided`.
  [[nodiscard]] std::size_t undecided_boxes() const { return undecided_boxes_; }

  /// The public result, with each root once, in the order of their points.
  Solution solution() &&;

 private:
  std::vector<RootEnclosure> merge() &&;
  double tolerance_;
  std::vector<RootEnclosure> isolated_;
  std::vector<Box> undecided_;
  std::size_t undecided_boxes_ = 0;
  std::vector<CoverBox> cover_;
  std::vector<rootbox::Box> pending_;
};

}  // namespace rootbox::solver
