// Branch and prune (Van Hentenryck, McAllester and Kapur, 1997): the search loop of every problem.
// Each box is contracted, and then certified, recorded as it is, or bisected.
#pragma once

#include <concepts>
#include <optional>
#include <utility>
#include <vector>

#include "limits/budget.hpp"

namespace rootbox::solver {

/// A problem records its own solutions. The steps are called in this order on each box, so a later
/// step may use what an earlier one computed.
template <class P, class Box>
concept Problem = requires(P problem, Box& box) {
  /// Shrinks the box without losing a solution. False: the box is proved to hold none.
  { problem.contract(box) } -> std::same_as<bool>;
  /// True: a proof accounts for every solution in the box, and those are recorded.
  { problem.certify(box) } -> std::same_as<bool>;
  /// True: splitting would tell no more, and the box is recorded or proved empty.
  { problem.settle(box) } -> std::same_as<bool>;
  /// Bisects the box in place and returns the other part. Returns nothing if the box shrank so much
  /// that contracting it again is better.
  { problem.split(box) } -> std::same_as<std::optional<Box>>;
  /// True: the problem has reached a limit of its own.
  { problem.gives_up() } -> std::same_as<bool>;
};

/// Searches `boxes` depth first, so memory grows only with the depth. Afterwards every solution is
/// recorded by the problem or lies in what is left of `boxes`, which is empty unless a limit was
/// reached.
template <class Box, Problem<Box> P>
void search(P& problem, std::vector<Box>& boxes, Budget& budget) {
  while (!boxes.empty() && !problem.gives_up() && budget.spend()) {
    Box& box = boxes.back();
    if (!problem.contract(box) || problem.certify(box) || problem.settle(box)) {
      boxes.pop_back();
    } else if (std::optional<Box> part = problem.split(box)) {
      boxes.push_back(std::move(*part));
    }
  }
}

}  // namespace rootbox::solver
