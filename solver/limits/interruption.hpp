// Interruption points, as in Boost.Thread: they let a time limit or a cancellation end a long
// computation from within. They throw, so a step that is cut short returns no value that could be
// mistaken for a proof.
#pragma once

#include <cstddef>
#include <exception>

namespace rootbox::solver {

class Budget;

/// It is no Error, since the input is not at fault. Whoever opens a scope catches it.
class Interrupted : public std::exception {};

/// While it lives, the interruption points of this thread watch a budget. Scopes nest, and the
/// innermost counts. Work is in rough nanoseconds.
class InterruptionScope {
 public:
  /// With no budget, nothing is interrupted. Once the budget has stopped, `grace` more work is
  /// allowed. The budget must outlive the scope.
  explicit InterruptionScope(Budget* budget, std::size_t grace = 0);
  ~InterruptionScope();
  InterruptionScope(const InterruptionScope&) = delete;
  InterruptionScope& operator=(const InterruptionScope&) = delete;

  /// The budget that this thread watches, if any.
  static Budget* watched();

 private:
  friend void interruption_point(std::size_t work);

  Budget* budget_;
  std::size_t grace_;
  std::size_t work_ = 0;  // Since the last poll.
  InterruptionScope* outer_;
};

/// The budget is polled after about a millisecond of work, so that polling costs nothing.
inline constexpr std::size_t kWorkBetweenPolls = 1'000'000;

/// Counts `work`, and throws Interrupted if the watched budget has stopped. The objects that the
/// exception passes through may only be destroyed afterwards.
void interruption_point(std::size_t work);

}  // namespace rootbox::solver
