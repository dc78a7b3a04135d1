// The limits of one search: its time limit and cancellation, its count of boxes, and the counted
// work by which costly contractors are scheduled.
#pragma once

#include <chrono>
#include <cstdint>
#include <limits>
#include <vector>

#include "rootbox/options.hpp"

namespace rootbox::solver {

/// Throws Error unless every option has a usable value.
void validate(const Options& options);

/// The cost and recent success of one `adaptive` contractor.
struct ContractorHistory {
  double work = 0;            ///< The moving average of the work of one call.
  double required_ratio = 1;  ///< It runs if the expected work is this many times `work`.
};

/// Counts boxes and work, and watches the time limit and cancellation. Each thread has its own
/// copy.
class Budget {
 public:
  /// `options` must outlive the budget. The clock starts here.
  explicit Budget(const Options& options) : options_(&options) {}

  /// Counts one more box. False: a limit was reached, and every later call returns false too.
  [[nodiscard]] bool spend() {
    if (!stopped_ && boxes_ % kPollInterval == 0) stopped_ = must_stop();
    if (!stopped_) ++boxes_;
    return !stopped_;
  }

  /// Adds the boxes of a search that had a budget of its own.
  void count(std::uint64_t boxes) { boxes_ += boxes; }

  /// Checks the limits now, for steps that take long on one box. True: stop.
  bool poll() { return stopped_ = stopped_ || must_stop(); }

  /// Work is counted in rough nanoseconds, not timed, so that a search takes the same path each
  /// time.
  void charge(double work) { work_ += work; }
  [[nodiscard]] double work() const { return work_; }
  /// The work that the current box's whole subtree is expected to take.
  [[nodiscard]] double expected_work() const { return expected_work_; }
  void set_expected_work(double work) { expected_work_ = work; }
  /// Sets an allowance: a contractor that has gained nothing after `work` more should give up.
  void allow(double work) { allowed_ = work_ + work; }
  [[nodiscard]] bool is_over_allowance() const { return work_ > allowed_; }
  [[nodiscard]] std::vector<ContractorHistory>& histories() { return histories_; }
  /// Starts a new job: counts the work from zero, and takes over these histories.
  void resume(const std::vector<ContractorHistory>& histories) {
    work_ = 0;
    histories_ = histories;
  }

  [[nodiscard]] const Options& options() const { return *options_; }
  [[nodiscard]] bool is_stopped() const { return stopped_; }
  [[nodiscard]] std::uint64_t boxes() const { return boxes_; }
  [[nodiscard]] Stats stats() const;

 private:
  using Clock = std::chrono::steady_clock;
  // Boxes between two readings of the clock. A reading costs a tenth of a small box, and this many
  // of the largest boxes take a millisecond.
  static constexpr std::uint64_t kPollInterval = 32;

  [[nodiscard]] bool must_stop() const;

  const Options* options_;
  Clock::time_point start_ = Clock::now();
  std::uint64_t boxes_ = 0;
  double work_ = 0;
  double expected_work_ = 0;
  double allowed_ = std::numeric_limits<double>::infinity();
  std::vector<ContractorHistory> histories_;
  bool stopped_ = false;
};

}  // namespace rootbox::solver
