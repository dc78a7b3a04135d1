// Shows progress on the standard error, if that is a terminal.
#pragma once

#if defined(_WIN32)
#include <io.h>
#else
#include <unistd.h>
#endif

#include <chrono>
#include <iostream>

namespace rootbox::plugin {

/// One line that each update overwrites, and that the destructor erases.
class ProgressLine {
 public:
  ProgressLine() = default;
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  ~ProgressLine() { clear(); }

  static bool is_wanted() { return isatty(kStandardError) != 0; }

  /// Shows the parts in one line, unless the last update was less than kPeriod ago.
  template <class... Parts>
  void show(const Parts&... parts) {
    if (Clock::now() < last_ + kPeriod) return;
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
  static constexpr int kStandardError = 2;  // Its descriptor, which Windows does not name.
  static constexpr std::chrono::milliseconds kPeriod{200};  // Slow enough to read.
  static constexpr const char* kClear = "\r\033[K";  // Returns to the line's start, and erases it.

  Clock::time_point last_ = Clock::now();
  bool is_shown_ = false;
};

}  // namespace rootbox::plugin
