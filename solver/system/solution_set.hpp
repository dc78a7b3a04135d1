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

rootbox::Box published(const Box& box);

class Findings {
 public:
  explicit Findings(double tolerance) : tolerance_(tolerance) {}

  /// A root that is proved to be alone in its region.
  void add(Finding root) { isolated_.push_back(std::move(root)); }
  /// A box that is too small to split.
  void add_undecided(const Box& box);

  /// A box of a cover, and one that is too far out to search.
  void add_cover(const Box& box, bool is_inner) { cover_.push_back({published(box), is_inner}); }
  void add_pending(const Box& box) { pending_.push_back(published(box)); }
  /// What a later part of the search found.
  void append(Findings later);

  [[nodiscard]] std::size_t size() const {
    return isolated_.size() + undecided_.size() + cover_.size() + pending_.size();
  }
  /// How many boxes went into `add_undecided`.
  [[nodiscard]] std::size_t undecided_boxes() const { return undecided_boxes_; }

  /// It has each root once, ordered by its point.
  Solution solution() &&;

 private:
  std::vector<Finding> merge() &&;
  double tolerance_;
  std::vector<Finding> isolated_;
  std::vector<Box> undecided_;
  std::size_t undecided_boxes_ = 0;
  std::vector<CoverBox> cover_;
  std::vector<rootbox::Box> pending_;
};

}  // namespace rootbox::solver
