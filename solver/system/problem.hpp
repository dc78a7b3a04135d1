// A system of any size as a problem for the search.
#pragma once

#include <atomic>
#include <cstddef>
#include <mutex>
#include <optional>
#include <vector>

#include "system/solution_set.hpp"
#include "system/strategy.hpp"

namespace rootbox::solver {

/// A box that waits to be searched.
struct Task {
  Box box;
  std::size_t stage = 0;     ///< The unknowns of earlier stages are too narrow to split.
  double share = 1;          ///< Of the search tree.
  double expected_work = 0;  ///< Half of its parent's.
  double born = 0;           ///< The work done when it was split off.
};

/// What all threads of one search know. Nothing in it steers the search; it only stops it.
struct SearchProgress {
  std::mutex mutex;  ///< For the progress function, and `done`.
  double done = 0;
  std::atomic<std::size_t> findings = 0;
  std::atomic<std::size_t> undecided_boxes = 0;
  std::atomic<bool> has_unique_root = false;
};

/// Each thread has its own. If a step throws Interrupted, its task still holds all the solutions
/// that it held, and only `must_stop` and `take_findings` may be called.
class SystemProblem {
 public:
  SystemProblem(const Statement& statement, Budget& budget, SearchProgress& progress);

  bool contract(Task& task);
  bool certify(const Task& task);
  bool settle(const Task& task);
  std::optional<Task> split(Task& task);
  /// Also true once the budget has been charged the work of one job.
  [[nodiscard]] bool gives_up() const;
  [[nodiscard]] bool must_stop() const;

  /// Since the last call.
  Findings take_findings();

 private:
  [[nodiscard]] bool can_split(const Box& box, Index unknown) const;
  [[nodiscard]] bool can_split(const Box& box, const Stage& stage) const;
  [[nodiscard]] bool is_beyond_reach(const Box& box) const;
  [[nodiscard]] bool obeys_inequalities(const Box& box);
  void record(Finding root);
  bool shrink(Task& task);
  bool prove(const Task& task);
  bool record_if_final(const Task& task);
  void count_done(const Task& task);

  const Statement& statement_;
  Strategy strategy_;
  const Options& options_;
  Budget& budget_;
  SearchProgress& progress_;
  bool is_cover_;
  std::vector<double> tolerances_;  // By unknown.
  Tape tape_;
  Evaluator evaluator_;
  Preconditioner equations_;
  Box before_;  // The last box, before `contract`.

  Findings findings_;
};

}  // namespace rootbox::solver
