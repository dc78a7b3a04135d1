// Thread-safe lazy initialisation, in the space of one pointer.
#pragma once

#include <atomic>
#include <memory>

namespace rootbox::adapters {

/// A value that is computed when it is first needed. No thread waits for another: two that ask at
/// once both compute it, and the first to finish wins. So `make` must always give the same value.
template <class T>
class Lazy {
 public:
  Lazy() = default;
  Lazy(Lazy&& other) noexcept : value_(other.value_.exchange(nullptr)) {}
  Lazy& operator=(Lazy&&) = delete;
  ~Lazy() { delete value_.load(std::memory_order_relaxed); }

  template <class Make>
  const T& get(Make make) const {
    const T* known = value_.load(std::memory_order_acquire);
    return known != nullptr ? *known : keep(std::unique_ptr<const T>(new T(make())));
  }

 private:
  const T& keep(std::unique_ptr<const T> made) const {
    const T* first = nullptr;
    return value_.compare_exchange_strong(first, made.get(), std::memory_order_acq_rel)
               ? *made.release()
               : *first;
  }

  mutable std::atomic<const T*> value_ = nullptr;
};

}  // namespace rootbox::adapters
