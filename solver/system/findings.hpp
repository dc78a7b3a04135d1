// What the search of a system has found, and its merging into one root for each place.
#pragma once

#include <cstddef>
#include <vector>

#include "interval/box.hpp"
#include "rootbox/solver.hpp"

namespace rootbox::solver {

struct Finding {
  RootStatus status = RootStatus::unresolved;
  Point point;
  Box box;
  /// Where no other root lies; empty if nothing is known.
  Box region;
};

class Findings {
 public:
  explicit Findings(double tolerance) : tolerance_(tolerance) {}

  /// A root that is proved to be alone in its region.
  void add(Finding root) { isolated_.push_back(std::move(root)); }
  /// A box that is too small to split.
  void add_undecided(const Box& box);

  [[nodiscard]] std::size_t size() const { return isolated_.size() + undecided_.size(); }
  /// How many boxes went into `add_undecided`.
  [[nodiscard]] std::size_t undecided_boxes() const { return undecided_boxes_; }

  /// Each place once, ordered by its point.
  std::vector<Finding> merge() &&;

 private:
  double tolerance_;
  std::vector<Finding> isolated_;
  std::vector<Box> undecided_;
  std::size_t undecided_boxes_ = 0;
};

}  // namespace rootbox::solver
