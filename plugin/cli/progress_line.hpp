#pragma once

#include <unistd.h>

#include <chrono>
#include <iostream>

namespace rootbox::plugin {

/// One line on a terminal, which is gone afterwards.
class ProgressLine {
 public:
  ProgressLine() = default;
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  ~ProgressLine() { clear(); }

  static bool is_wanted() { return isatty(STDERR_FILENO) != 0; }

  /// Shows the parts, unless the last line is still fresh.
  template <class... Parts>
  void show(const Parts&... parts) {
    if (Clock::now() < last_ + std::chrono::milliseconds(200)) return;
    last_ = Clock::now();
    if (!is_wanted()) return;
    is_shown_ = true;
    ((std::cerr << kClear) << ... << parts);
  }

  void clear() {
    if (is_shown_) std::cerr << kClear;
    is_shown_ = false;
  }

 private:
  using Clock = std::chrono::steady_clock;
  static constexpr const char* kClear = "\r\033[K";

  Clock::time_point last_ = Clock::now();
  bool is_shown_ = false;
};

}  // namespace rootbox::plugin
