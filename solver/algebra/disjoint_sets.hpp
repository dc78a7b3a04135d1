// Union-find with path halving, for the connected components of a graph.
#pragma once

#include <algorithm>
#include <cstddef>
#include <numeric>
#include <span>
#include <vector>

namespace rootbox::solver {

/// A partition of the numbers 0 to count - 1. The least member of each set is its representative,
/// which `representative` returns.
class DisjointSets {
 public:
  explicit DisjointSets(std::size_t count) : parents_(count) {
    std::iota(parents_.begin(), parents_.end(), 0);
  }

  std::size_t representative(std::size_t i) {
    while (parents_[i] != i) i = parents_[i] = parents_[parents_[i]];
    return i;
  }

  /// Joins the sets of i and j, if they differ and `agrees()` returns true.
  template <class Agrees>
  void join(std::size_t i, std::size_t j, Agrees agrees) {
    const std::size_t a = representative(i);
    const std::size_t b = representative(j);
    if (a != b && agrees()) parents_[std::max(a, b)] = std::min(a, b);
  }
  void join(std::size_t i, std::size_t j) {
    join(i, j, [] { return true; });
  }

  /// Partitions `items` by their indices, and calls `visit(span)` for each set, in the order of the
  /// representatives.
  template <class T, class Visit>
  void for_each_set(std::span<T> items, Visit visit) {
    std::size_t in_first = 0;
    while (in_first < items.size() && representative(in_first) == 0) ++in_first;
    if (in_first == items.size() && in_first > 0) return visit(items);
    std::vector<std::vector<T>> sets(items.size());
    for (std::size_t i = 0; i < items.size(); ++i) sets[representative(i)].push_back(items[i]);
    for (std::vector<T>& set : sets) {
      if (!set.empty()) visit(std::span<T>(set));
    }
  }

 private:
  std::vector<std::size_t> parents_;
};

}  // namespace rootbox::solver
