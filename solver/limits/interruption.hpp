// Interruption points, as in Boost.Thread: they let a time limit or a cancellation end a long
// computation from within. They throw, so a step that is cut short returns no value that could be
// mistaken for a proof.
#pragma once

#include <cstddef>
#include <exception>

namespace rootbox::solver {

class Budget;

/// Thrown by `interruption_point`, and caught by whoever opened the scope. It does not derive from
/// Error, since the input is not at fault.
class Interrupted : public std::exception {};

/// Makes this thread's interruption points watch a budget during the scope's lifetime. Scopes nest,
/// and only the innermost counts. Work is in rough nanoseconds.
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

/// Counts `work`, and throws Interrupted if the watched budget has stopped. An object whose method
/// the exception leaves may be inconsistent: it may only be destroyed.
void interruption_point(std::size_t work);

}  // namespace rootbox::solver
