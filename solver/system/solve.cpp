// The public function `solve`: branch and prune on a system, on one thread or several.
//
// A search is cut into jobs of a fixed amount of counted work, and each box that a job leaves
// starts a job of its own. A job depends on nothing but its parent, so the result is the same on
// any number of threads.
#include <tbb/enumerable_thread_specific.h>
#include <tbb/parallel_for_each.h>
#include <tbb/task_arena.h>

#include <map>
#include <optional>
#include <ranges>

#include "interval/floating_point_scope.hpp"
#include "limits/interruption.hpp"
#include "lp/linear_program.hpp"
#include "rootbox/solver.hpp"
#include "search/branch_and_prune.hpp"
#include "system/geometric_system.hpp"
#include "system/job_queue.hpp"
#include "system/problem.hpp"

namespace rootbox {
namespace solver {
namespace {

// One thread's state. Once interrupted, it records the boxes of all further jobs as pending.
struct Worker {
  Worker(const Statement& statement, LpEngine lp, Budget start, SearchProgress& progress)
      : budget(std::move(start)) {
    try {
      const InterruptionScope watching(&budget);
      problem.emplace(statement, lp, budget, progress);
    } catch (const Interrupted&) {
      is_interrupted = true;
    }
  }

  // Runs one job, and returns a job for each box that is left.
  std::vector<Job> run(Job job) {
    if (job.histories) budget.resume(*job.histories);
    std::vector<Task> tasks{std::move(job.task)};
    try {
      const InterruptionScope watching(&budget);
      if (!is_interrupted) search(*problem, tasks, budget);
    } catch (const Interrupted&) {
      is_interrupted = true;
    }
    SolutionSet found = problem ? problem->take_solutions() : SolutionSet(0);
    std::vector<Job> rest;
    if (is_interrupted || problem->must_stop()) {
      for (const Task& task : tasks) found.add_pending(task.box);
    } else if (!tasks.empty()) {
      const auto histories =
          std::make_shared<const std::vector<ContractorHistory>>(budget.histories());
      for (Task& task : tasks) {
        task.expected_work =
            std::max(task.expected_work, budget.work() - std::exchange(task.work_at_split, 0));
        rest.push_back({std::move(task), histories, job.path});
        rest.back().path.push_back(static_cast<Index>(tasks.size() - rest.size()));
      }
    }
    if (found.size() > 0 || job.path.empty())
      solutions.emplace(std::move(job.path), std::move(found));
    return rest;
  }

  Budget budget;
  std::optional<SystemProblem> problem;  // Missing if its preparation was interrupted.
  bool is_interrupted = false;
  std::map<Indices, SolutionSet> solutions;  // By the path of their job.
};

// Runs the jobs on several threads, and adds the other threads' solutions and box counts to
// `first`.
void run_in_parallel(const Statement& statement, LpEngine lp, Worker& first, const Budget& start,
                     SearchProgress& progress, JobQueue& jobs) {
  tbb::enumerable_thread_specific<std::unique_ptr<Worker>> others;
  // TBB has one turn for each waiting job. The queue decides which job a turn runs.
  struct Turn {};
  std::vector<Turn> turns(jobs.size());
  tbb::task_arena(std::min(start.options().threads, tbb::info::default_concurrency())).execute([&] {
    tbb::parallel_for_each(
        turns.begin(), turns.end(), [&](Turn /*turn*/, tbb::feeder<Turn>& feeder) {
          const FloatingPointScope scope;
          const bool is_first = tbb::this_task_arena::current_thread_index() == 0;
          if (!is_first && !others.local())
            others.local() = std::make_unique<Worker>(statement, lp, start, progress);
          std::vector<Job> rest = (is_first ? first : *others.local()).run(jobs.take());
          const std::size_t count = rest.size();
          jobs.add(std::move(rest));
          for (std::size_t i = 0; i < count; ++i) feeder.add(Turn());
        });
  });
  for (const std::unique_ptr<Worker>& other : others) {
    first.solutions.merge(other->solutions);
    first.budget.count(other->budget.boxes());
  }
}

Solution solve(const Statement& statement, const SolveOptions& options) {
  const LpEngine lp = options.lp;
  const Budget start(options);
  SearchProgress progress;
  Worker worker(statement, lp, start, progress);
  JobQueue jobs;
  jobs.add({{{statement.domain()}, nullptr}});
  // A search for the first root stays on one thread, so that its result does not depend on a race.
  const bool is_parallel = options.threads > 1 && !options.first;
  while (jobs.size() > 0 && !(is_parallel && jobs.size() > 1)) jobs.add(worker.run(jobs.take()));
  if (jobs.size() > 0) run_in_parallel(statement, lp, worker, start, progress, jobs);
  SolutionSet all = std::move(worker.solutions.begin()->second);
  for (auto& [path, found] : worker.solutions | std::views::drop(1)) all.append(std::move(found));
  Solution solution = std::move(all).solution();
  solution.stats = worker.budget.stats();
  return solution;
}

}  // namespace
}  // namespace solver

Solution solve(const System& system, const Options& options) {
  return detail::solve_with(system, {options});
}

Solution detail::solve_with(const System& system, const SolveOptions& options) {
  const solver::FloatingPointScope scope;
  solver::validate(options);
  solver::validate(options.lp);
  const solver::Statement& statement = solver::ExpressionAccess::statement(system);
  if (statement.unknowns.empty()) throw Error("the system has no unknown");
  const auto solve_plain = [&](const solver::Statement& plain, const Options& own) {
    return solver::solve(plain, {own, options.lp});
  };
  const std::vector<solver::FunctionUse> uses = uses_of_functions(statement);
  return uses.empty() ? solve_plain(statement, options)
                      : solve_with_geometry(statement, uses, options, solve_plain);
}

}  // namespace rootbox
