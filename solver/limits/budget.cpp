#include "limits/budget.hpp"

#include <cmath>

#include "rootbox/error.hpp"

namespace rootbox::solver {

void validate(const Options& options) {
  if (options.tolerance && !(std::isfinite(*options.tolerance) && *options.tolerance > 0)) {
    throw Error("the tolerance must be a positive finite number");
  }
  if (options.time_limit && !(*options.time_limit >= 0)) {
    throw Error("the time limit must be a number of seconds, zero or more");
  }
  if (options.threads < 1) throw Error("the number of threads must be at least 1");
}

Stats Budget::stats() const {
  return {std::chrono::duration<double>(Clock::now() - start_).count(), boxes_};
}

bool Budget::must_stop() const {
  if (options_->time_limit && stats().seconds >= *options_->time_limit) return true;
  return options_->cancelled && options_->cancelled();
}

}  // namespace rootbox::solver
