// A system of any size as a problem for the search.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "system/findings.hpp"
#include "system/recipe.hpp"

namespace rootbox::solver {

/// A box that waits to be searched.
struct Task {
  Box box;
  std::size_t stage = 0;  ///< The unknowns of earlier stages are too narrow to split.
  double done = 0;        ///< The share of the search tree before it,
  double share = 1;       ///< and its own.
  double stake = 0;       ///< Half of its parent's.
  double born = 0;        ///< The work done when it was split off.
};

class SystemProblem {
 public:
  SystemProblem(const Statement& statement, Recipe recipe, const Options& options, Budget& budget);

  bool contract(Task& task);
  bool certify(const Task& task);
  bool settle(const Task& task);
  std::optional<Task> split(Task& task);
  [[nodiscard]] bool gives_up() const;

  /// `pending` is what the search left.
  Solution solution(const std::vector<Task>& pending) &&;

 private:
  [[nodiscard]] bool can_split(const Box& box, Index unknown) const;
  [[nodiscard]] bool can_split(const Box& box, const Stage& stage) const;
  [[nodiscard]] bool is_beyond_reach(const Box& box) const;
  [[nodiscard]] bool obeys_inequalities(const Box& box);
  void record(Finding root);

  const Statement& statement_;
  Recipe recipe_;
  const Options& options_;
  Budget& budget_;
  bool has_unique_root_ = false;
  bool is_cover_;
  std::vector<double> tolerances_;  // By unknown.
  Tape tape_;
  Evaluator evaluator_;
  Preconditioner equations_;
  Box before_;  // The last box, before `contract`.

  Findings findings_;
  std::vector<CoverBox> cover_;
  std::vector<Box> abandoned_;
};

}  // namespace rootbox::solver
