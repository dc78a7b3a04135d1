#include "limits/interruption.hpp"

#include <utility>

#include "limits/budget.hpp"

namespace rootbox::solver {
namespace {

thread_local InterruptionScope* innermost = nullptr;

}  // namespace

InterruptionScope::InterruptionScope(Budget* budget, std::size_t grace)
    : budget_(budget), grace_(grace), outer_(std::exchange(innermost, this)) {}

InterruptionScope::~InterruptionScope() { innermost = outer_; }

Budget* InterruptionScope::watched() { return innermost != nullptr ? innermost->budget_ : nullptr; }

void interruption_point(std::size_t work) {
  InterruptionScope* scope = innermost;
  if (scope == nullptr || scope->budget_ == nullptr) return;
  scope->work_ += work;
  if (scope->work_ < kWorkBetweenPolls) return;
  const InterruptionScope unwatched(nullptr);  // Polling runs the user's code.
  if (scope->budget_->poll()) {
    if (scope->work_ > scope->grace_) throw Interrupted();
    scope->grace_ -= scope->work_;
  }
  scope->work_ = 0;
}

}  // namespace rootbox::solver
