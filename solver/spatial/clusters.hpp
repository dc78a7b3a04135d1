// Connected components of items whose extents touch, such as the hits that stand for one answer.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "algebra/disjoint_sets.hpp"
#include "spatial/bounding_hierarchy.hpp"

namespace rootbox::solver {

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
    const std::span<T> group = items.subspan(first, last - first);
    if (group.size() == 1) {
      visit(group);
      continue;
    }
    DisjointSets partition(group.size());
    for (std::size_t i = 0; i < group.size(); ++i) {
      const double high = extent(group[i]).high;
      for (std::size_t j = i + 1; j < group.size() && extent(group[j]).low <= high; ++j) {
        partition.join(i, j, [&] { return joined(group[i], group[j]); });
      }
    }
    partition.for_each_set(group, visit);
  }
}

/// Up to this many items are clustered quickly however they lie, so the work is never interrupted.
inline constexpr std::size_t kFewToCluster = 2000;

/// `for_each_cluster` where the extents are bounded boxes of space, and in the order of the items.
/// Many overlapping items take long, so it returns false, without any visit, once `must_stop()` is
/// true. `is_surely_joined` is a quick test that implies `joined`, and goes first for all pairs.
/// An item for which `is_wanted` is false only serves to connect others, so it may be left out of
/// its component once all the others are connected.
template <class T, class Extent, class SurelyJoined, class Joined, class Visit, class MustStop,
          class IsWanted = bool (*)(const T&)>
bool for_each_cluster_in_space(
    std::span<T> items, Extent extent, SurelyJoined is_surely_joined, Joined joined, Visit visit,
    MustStop must_stop, IsWanted is_wanted = [](const T&) { return true; }) {
  if (items.size() == 1) {
    visit(items);
    return true;
  }
  std::vector<Box3> boxes;
  boxes.reserve(items.size());
  for (const T& item : items) boxes.push_back(extent(item));
  // Up to this many, testing all pairs is quicker than building a hierarchy.
  constexpr std::size_t kFewForAllPairs = 256;
  const bool are_few = items.size() <= kFewForAllPairs;
  const BoundingHierarchy hierarchy = are_few ? BoundingHierarchy() : BoundingHierarchy(boxes);
  DisjointSets partition(items.size());
  // Of each set, by its representative.
  std::vector<std::uint8_t> holds_wanted(items.size());
  std::ranges::transform(items, holds_wanted.begin(), is_wanted);
  auto wanted_sets = std::ranges::count(holds_wanted, 1);
  const auto join = [&](std::size_t i, std::size_t j, auto& test) {
    if (j <= i || !meets(boxes[i], boxes[j])) return;
    const std::size_t own = partition.representative(i);
    const std::size_t other = partition.representative(j);
    if (own == other || !test(items[i], items[j])) return;
    wanted_sets -= holds_wanted[own] & holds_wanted[other];
    holds_wanted[own] = holds_wanted[other] |= holds_wanted[own];
    partition.join(own, other);
  };
  // Items that were found in turn mostly touch. Joining them first spares many tests that fail.
  for (std::size_t i = 1; i < std::min(items.size(), kFewToCluster) && wanted_sets > 1; ++i)
    join(i - 1, i, is_surely_joined);
  const auto join_by = [&](auto test) {
    for (std::size_t i = 0; i < items.size() && wanted_sets > 1; ++i) {
      if (items.size() > kFewToCluster && must_stop()) return false;
      for (std::size_t j = i + 1; are_few && j < items.size(); ++j) join(i, j, test);
      const CentredBox box = CentredBox::around(boxes[i]);
      hierarchy.find([&](const CentredBox& other) { return box.may_meet(other); },
                     [&](std::size_t j) { join(i, j, test); });
    }
    return true;
  };
  if (!join_by(is_surely_joined) || !join_by(joined)) return false;
  partition.for_each_set(items, visit);
  return true;
}

}  // namespace rootbox::solver
