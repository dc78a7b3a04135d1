// Thread-safe lazy initialisation, by double-checked locking.
#pragma once

#include <atomic>
#include <mutex>
#include <optional>

namespace rootbox::adapters {

/// A value that is computed by the first thread to need it. Unlike std::call_once, this makes no
/// system call, which would cost more than a small query.
template <class T>
class Lazy {
 public:
  template <class Make>
  const T& get(Make make) const {
    const T* ready = ready_.load(std::memory_order_acquire);
    if (ready != nullptr) return *ready;
    const std::scoped_lock lock(mutex_);
    if (!value_) value_.emplace(make());
    ready_.store(&*value_, std::memory_order_release);
    return *value_;
  }

 private:
  mutable std::atomic<const T*> ready_ = nullptr;
  mutable std::mutex mutex_;
  mutable std::optional<T> value_;
};

}  // namespace rootbox::adapters
