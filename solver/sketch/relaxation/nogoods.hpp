// Nogood recording (Dechter, 1990): a search remembers each set of decisions that it has refuted,
// and does not refute it again in another branch.
#pragma once

#include <algorithm>
#include <map>
#include <optional>
#include <tuple>
#include <vector>

#include "algebra/structure.hpp"
#include "interval/interval.hpp"

namespace rootbox::solver {

/// A refutation is a rising list of premises. Those from `first_decision` on stand for the
/// decisions of the present branch, by depth.
class Nogoods {
 public:
  explicit Nogoods(Index first_decision) : first_decision_(first_decision) {}

  /// Notes the decision that `subject` lies in `range`, and takes back those of this depth and
  /// below. Returns a refutation if the branch then holds a recorded set.
  std::optional<Indices> decide(Index depth, Index subject, Interval range) {
    const auto fresh = static_cast<Index>(watchers_.size());
    const Index literal =
        literals_.try_emplace({subject, range.low, range.high}, fresh).first->second;
    watchers_.resize(literals_.size());
    depths_.resize(literals_.size());
    branch_.resize(depth);
    branch_.push_back(literal);
    depths_[literal] = depth;
    for (const Index i : watchers_[literal]) {
      const Nogood& nogood = nogoods_[i];
      if (!std::ranges::all_of(nogood.literals, [&](Index other) { return is_decided(other); }))
        continue;
      Indices premises = nogood.rows;
      for (const Index other : nogood.literals)
        premises.push_back(first_decision_ + depths_[other]);
      std::ranges::sort(premises);
      return premises;
    }
    return std::nullopt;
  }

  /// Records a refutation of the present branch.
  void record(const Indices& premises) {
    Nogood nogood;
    for (const Index premise : premises) {
      if (premise < first_decision_) {
        nogood.rows.push_back(premise);
      } else {
        nogood.literals.push_back(branch_[premise - first_decision_]);
        watchers_[nogood.literals.back()].push_back(static_cast<Index>(nogoods_.size()));
      }
    }
    nogoods_.push_back(std::move(nogood));
  }

 private:
  struct Nogood {
    Indices rows;
    Indices literals;
  };

  [[nodiscard]] bool is_decided(Index literal) const {
    return depths_[literal] < branch_.size() && branch_[depths_[literal]] == literal;
  }

  Index first_decision_;
  std::map<std::tuple<Index, double, double>, Index> literals_;  // A number for each decision.
  std::vector<Nogood> nogoods_;
  std::vector<Indices> watchers_;  // By literal: the nogoods that hold it.
  Indices depths_;                 // By literal: where it was last decided.
  Indices branch_;                 // The literal of each depth.
};

}  // namespace rootbox::solver
