// What each deduction of a search rests on: an implication graph, as in a SAT solver.
#pragma once

#include <array>
#include <vector>

#include "sketch/model/constraint_system.hpp"

namespace rootbox::solver {

/// A reason is a set of premises. The reasons below `premise_count` stand for one premise each.
class Reasons {
 public:
  /// The empty set.
  static constexpr Index kNone = ~Index{0};

  explicit Reasons(Index premise_count) : premise_count_(premise_count) {}

  Index both(Index a, Index b) {
    if (a == kNone || a == b) return b;
    if (b == kNone) return a;
    unions_.push_back({a, b});
    return premise_count_ + static_cast<Index>(unions_.size() - 1);
  }
  Index all(std::span<const Index> reasons) {
    Index sum = kNone;
    for (const Index reason : reasons) sum = both(sum, reason);
    return sum;
  }

  /// The premises of all these reasons, sorted.
  [[nodiscard]] Indices premises_of(Indices reasons) const {
    Indices premises;
    std::vector<bool> is_seen(premise_count_ + unions_.size());
    while (!reasons.empty()) {
      const Index reason = reasons.back();
      reasons.pop_back();
      if (reason == kNone || is_seen[reason]) continue;
      is_seen[reason] = true;
      if (reason < premise_count_) premises.push_back(reason);
      if (reason >= premise_count_)
        reasons = joined(std::move(reasons), unions_[reason - premise_count_]);
    }
    std::ranges::sort(premises);
    return premises;
  }

  [[nodiscard]] std::size_t size() const { return unions_.size(); }
  /// Forgets the reasons that were made since `size` had this value.
  void shrink(std::size_t size) { unions_.resize(size); }

 private:
  Index premise_count_;
  std::vector<std::array<Index, 2>> unions_;
};

}  // namespace rootbox::solver
