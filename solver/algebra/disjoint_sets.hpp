// Union-find with path halving, for the connected components of a graph.
#pragma once

#include <algorithm>
#include <cstddef>
#include <numeric>
#include <span>
#include <vector>

namespace rootbox::solver {

/// Disjoint sets of the numbers below a count. The least of each is its leader.
class DisjointSets {
 public:
  explicit DisjointSets(std::size_t count) : leaders_(count) {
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

}  // namespace rootbox::solver
