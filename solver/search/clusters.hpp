// Merging: findings that touch stand for one answer.
#pragma once

#include <algorithm>
#include <cstddef>
#include <numeric>
#include <span>
#include <vector>

#include "interval/interval.hpp"

namespace rootbox::solver {
namespace detail {

// For each of the sorted items, the first item of its connected component.
template <class T, class Extent, class Joined>
std::vector<std::size_t> component_leaders(std::span<T> items, Extent extent, Joined joined) {
  std::vector<std::size_t> leader(items.size());
  std::iota(leader.begin(), leader.end(), 0);
  const auto find = [&](std::size_t i) {
    while (leader[i] != i) i = leader[i] = leader[leader[i]];
    return i;
  };
  for (std::size_t i = 0; i < items.size(); ++i) {
    const double end = extent(items[i]).high;
    for (std::size_t j = i + 1; j < items.size() && extent(items[j]).low <= end; ++j) {
      const std::size_t a = find(i);
      const std::size_t b = find(j);
      if (a != b && joined(items[i], items[j])) leader[std::max(a, b)] = std::min(a, b);
    }
  }
  for (std::size_t i = 0; i < items.size(); ++i) leader[i] = find(i);
  return leader;
}

}  // namespace detail

/// Reorders `items` and calls `visit(span)` on each connected component, by rising extent. Two
/// items are connected when their extents (intervals) meet and `joined(a, b)` agrees.
template <class T, class Extent, class Joined, class Visit>
void for_each_cluster(std::span<T> items, Extent extent, Joined joined, Visit visit) {
  std::sort(items.begin(), items.end(),
            [&](const T& a, const T& b) { return extent(a).low < extent(b).low; });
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
    const std::vector<std::size_t> leader = detail::component_leaders(run, extent, joined);
    std::vector<std::vector<T>> components(run.size());
    for (std::size_t i = 0; i < run.size(); ++i) components[leader[i]].push_back(run[i]);
    for (std::vector<T>& component : components) {
      if (!component.empty()) visit(std::span<T>(component));
    }
  }
}

}  // namespace rootbox::solver
