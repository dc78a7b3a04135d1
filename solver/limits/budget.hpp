#pragma once

#include <chrono>
#include <cstdint>
#include <limits>
#include <vector>

#include "rootbox/options.hpp"

namespace rootbox::solver {

/// Throws Error unless every option has a usable value.
void validate(const Options& options);

/// What a search has learnt of a costly contractor.
struct ContractorHistory {
  double work = 0;            ///< Of one call.
  double required_ratio = 1;  ///< How many times that must be at stake.
};

/// Counts boxes, and watches the time limit and the cancelling. Each thread uses its own copy.
class Budget {
 public:
  /// `options` must outlive the budget. The clock starts here.
  explicit Budget(const Options& options) : options_(&options) {}

  /// Asks leave to examine one more box. Once refused, it is always refused.
  [[nodiscard]] bool spend() {
    if (!stopped_ && boxes_ % kPollInterval == 0) stopped_ = must_stop();
    if (!stopped_) ++boxes_;
    return !stopped_;
  }

  /// Adds the boxes of a search that had a budget of its own.
  void count(std::uint64_t boxes) { boxes_ += boxes; }

  /// Looks at the limits now, as a box that takes long must. True: stop.
  bool poll() { return stopped_ = stopped_ || must_stop(); }

  /// Work is counted in rough nanoseconds, not timed, so that a search takes the same path each
  /// time.
  void charge(double work) { work_ += work; }
  [[nodiscard]] double work() const { return work_; }
  /// The work that the current box is expected to take, with all that is split from it.
  [[nodiscard]] double expected_work() const { return expected_work_; }
  void set_expected_work(double work) { expected_work_ = work; }
  /// A step that has gained nothing within this much more work should give up.
  void allow(double work) { allowed_ = work_ + work; }
  [[nodiscard]] bool is_over_allowance() const { return work_ > allowed_; }
  [[nodiscard]] std::vector<ContractorHistory>& histories() { return histories_; }
  /// Counts the work from zero again, and goes on from these trials.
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
  // Reading the clock costs a tenth of a small box; this many of the largest take a millisecond.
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
