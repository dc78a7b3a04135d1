// A system of equations and inequalities as a Problem for search/branch_and_prune.hpp. It applies a
// Strategy to each box, and records roots or, with fewer equations than unknowns, a cover (a
// paving) of the solution set.
#pragma once

#include <atomic>
#include <cstddef>
#include <memory>
#include <mutex>
#include <optional>
#include <vector>

#include "certify/sparse_krawczyk.hpp"
#include "reduction/reduction.hpp"
#include "system/solution_set.hpp"
#include "system/strategy.hpp"

namespace rootbox::solver {

/// A box that waits to be searched.
struct Task {
  Box box;
  std::size_t stage = 0;         ///< The unknowns of earlier stages are too narrow to split.
  double share = 1;              ///< Its fraction of the search tree, for progress reports.
  double expected_work = 0;      ///< Half of its parent's expected work.
  double work_at_split = 0;      ///< The budget's work when the box was split off.
  std::size_t split_stages = 0;  ///< The number of stages up to the last one in which it was split.
  /// If not null, the task is `cell`, and `box` only encloses that.
  std::shared_ptr<const Reduction> reduction{};
  ReducedCell cell{};
};

/// The state that all threads of one search share. It may stop the search, but never steers it.
struct SearchProgress {
  std::mutex mutex;  ///< Guards `done` and the calls of the progress function.
  double done = 0;   ///< The sum of the shares of the finished tasks.
  std::atomic<std::size_t> recorded_boxes = 0;
  std::atomic<std::size_t> undecided_boxes = 0;
  std::atomic<bool> has_unique_root = false;
};

/// Each thread has its own SystemProblem. If a step throws Interrupted, its task still holds all
/// the solutions that it held, and only `must_stop` and `take_solutions` may be called.
class SystemProblem {
 public:
  SystemProblem(const Statement& statement, LpEngine lp, Budget& budget, SearchProgress& progress);

  bool contract(Task& task);
  bool certify(const Task& task);
  bool settle(const Task& task);
  std::optional<Task> split(Task& task);
  /// True if the search must stop, or if the current job has used up its work.
  [[nodiscard]] bool gives_up() const;
  /// True if the whole search has reached a limit, or has the first root that was asked for.
  [[nodiscard]] bool must_stop() const;

  /// Hands over what was recorded since the last call.
  SolutionSet take_solutions();

 private:
  [[nodiscard]] bool can_split(const Box& box, Index unknown) const;
  [[nodiscard]] bool can_split(const Box& box, const Stage& stage) const;
  [[nodiscard]] bool is_too_far_out(const Box& box) const;
  [[nodiscard]] bool satisfies_inequalities(const Box& box);
  void record(RootEnclosure root);
  bool shrink(Task& task);
  bool shrink_cell(Task& task);
  Task halve(Task& task);
  bool prove(const Task& task);
  template <class Equations, class Prove>
  bool prove_with(const Box& box, Equations& equations, Prove certify_region);
  bool record_if_final(const Task& task);
  void count_done(const Task& task);

  const Statement& statement_;
  Strategy strategy_;
  const Options& options_;
  Budget& budget_;
  SearchProgress& progress_;
  bool is_cover_;                   // There are fewer equations than unknowns.
  std::vector<double> tolerances_;  // By unknown.
  Tape tape_;
  Evaluator evaluator_;
  Preconditioner equations_;
  SparseKrawczyk sparse_;
  std::vector<Entry<double>> candidates_;  // The unknowns that can be split, with their scores.
  Box before_;                             // The last box, before `contract`.

  SolutionSet solutions_;
};

}  // namespace rootbox::solver
