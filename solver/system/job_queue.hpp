// The jobs of a search that wait for a thread, and the fair order in which they run.
//
// Depth first alone would stay for ever at a pole or on a curve of roots, while simple roots wait
// in a large box. So every other job is the one nearest to the root of the search tree. The order
// changes no result of a complete search.
#pragma once

#include <cstddef>
#include <map>
#include <memory>
#include <mutex>
#include <vector>

#include "system/problem.hpp"

namespace rootbox::solver {

/// A box, to be searched for a fixed amount of counted work.
struct Job {
  Task task;
  std::shared_ptr<const std::vector<ContractorHistory>> histories;
  /// The parent's path, then this job's rank among its siblings. Orders the results.
  Indices path{};
};

/// Any thread may call any member.
class JobQueue {
 public:
  /// Of jobs at the same depth, a depth-first turn takes the one that was added last.
  void add(std::vector<Job> jobs) {
    const std::scoped_lock lock(mutex_);
    for (Job& job : jobs) jobs_.emplace(job.task.share, std::move(job));
  }

  /// The queue must not be empty.
  Job take() {
    // Breadth first lets the queue grow, and what waits is `pending` if the search is stopped.
    // Beyond either limit the search goes depth first only, which keeps the queue's length.
    constexpr std::size_t kMostJobs = 8192;
    constexpr std::size_t kMostSides = 500'000;
    const std::scoped_lock lock(mutex_);
    const std::size_t sides = jobs_.size() * jobs_.begin()->second.task.box.size();
    is_breadth_turn_ = !is_breadth_turn_ && jobs_.size() < kMostJobs && sides < kMostSides;
    return std::move(
        jobs_.extract(is_breadth_turn_ ? jobs_.begin() : std::prev(jobs_.end())).mapped());
  }

  [[nodiscard]] std::size_t size() const {
    const std::scoped_lock lock(mutex_);
    return jobs_.size();
  }

 private:
  mutable std::mutex mutex_;
  std::multimap<double, Job, std::greater<>> jobs_;  // By their share of the search tree.
  bool is_breadth_turn_ = false;
};

}  // namespace rootbox::solver
