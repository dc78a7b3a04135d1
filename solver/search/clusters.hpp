// Merging: findings that touch stand for one answer.
#pragma once

#include <algorithm>
#include <cstddef>
#include <numeric>
#include <span>
#include <vector>

#include "search/hierarchy.hpp"

namespace rootbox::solver {
/// Disjoint sets of the numbers below a count. The least of each is its leader.
class Partition {
 public:
  explicit Partition(std::size_t count) : leaders_(count) {
    std::iota(leaders_.begin(), leaders_.end(), 0);
  }

  std::size_t leader(std::size_t i) {
    while (leaders_[i] != i) i = leaders_[i] = leaders_[leaders_[i]];
    return i;
  }

  /// Joins two sets, if they differ and `agrees()`.
  template <class Agrees>
  void join(std::size_t i, std::size_t j, Agrees agrees) {
    const std::size_t a = leader(i);
    const std::size_t b = leader(j);
    if (a != b && agrees()) leaders_[std::max(a, b)] = std::min(a, b);
  }
  void join(std::size_t i, std::size_t j) {
    join(i, j, [] { return true; });
  }

  /// Calls `visit(span)` with the items of each set, in the order of their leaders.
  template <class T, class Visit>
  void for_each_set(std::span<T> items, Visit visit) {
    std::vector<std::vector<T>> sets(items.size());
    for (std::size_t i = 0; i < items.size(); ++i) sets[leader(i)].push_back(items[i]);
    for (std::vector<T>& set : sets) {
      if (!set.empty()) visit(std::span<T>(set));
    }
  }

 private:
  std::vector<std::size_t> leaders_;
};

/// Reorders `items` and calls `visit(span)` on each connected component, by rising extent. Two
/// items are connected when their extents (intervals) meet and `joined(a, b)` agrees.
template <class T, class Extent, class Joined, class Visit>
void for_each_cluster(std::span<T> items, Extent extent, Joined joined, Visit visit) {
  const auto start_of = [&](const T& item) { return extent(item).low; };
  if (!std::ranges::is_sorted(items, {}, start_of)) std::ranges::sort(items, {}, start_of);
  for (std::size_t first = 0, last = 0; first < items.size(); first = last) {
    double end = extent(items[first]).high;
    for (last = first + 1; last < items.size() && extent(items[last]).low <= end; ++last) {
      end = std::max(end, extent(items[last]).high);
    }
    const std::span<T> run = items.subspan(first, last - first);
    if (run.size() == 1) {
      visit(run);
      continue;
    }
    Partition partition(run.size());
    for (std::size_t i = 0; i < run.size(); ++i) {
      const double high = extent(run[i]).high;
      for (std::size_t j = i + 1; j < run.size() && extent(run[j]).low <= high; ++j) {
        partition.join(i, j, [&] { return joined(run[i], run[j]); });
      }
    }
    partition.for_each_set(run, visit);
  }
}

/// This many items in space are clustered at once, however they lie.
inline constexpr std::size_t kFewToCluster = 2000;

/// `for_each_cluster` where the extents are bounded boxes of space, and in the order of the items.
/// A great many that overlap take long, so it returns false without a visit if `must_stop()` says
/// so.
template <class T, class Extent, class Joined, class Visit, class Stop>
bool for_each_cluster_in_space(std::span<T> items, Extent extent, Joined joined, Visit visit,
                               Stop must_stop) {
  if (items.size() == 1) {
    visit(items);
    return true;
  }
  std::vector<Box3> boxes;
  boxes.reserve(items.size());
  for (const T& item : items) boxes.push_back(extent(item));
  const Hierarchy hierarchy(boxes);
  Partition partition(items.size());
  for (std::size_t i = 0; i < items.size(); ++i) {
    if (items.size() > kFewToCluster && must_stop()) return false;
    const CentredBox own = CentredBox::around(boxes[i]);
    hierarchy.find([&](const CentredBox& box) { return own.distance_to(box) == 0; },
                   [&](std::size_t j) {
                     partition.join(i, j, [&] { return j > i && joined(items[i], items[j]); });
                   });
  }
  partition.for_each_set(items, visit);
  return true;
}

}  // namespace rootbox::solver
